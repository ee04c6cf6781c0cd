// Limits on memory and CPU time, read from systems that the tests lay out in a directory.
#include "runtime/system_limits.hpp"

#include <gtest/gtest.h>
#include <unistd.h>

#include <cmath>
#include <filesystem>
#include <fstream>

namespace {

class SystemLimits : public testing::Test {
 protected:
  SystemLimits() { write("/proc/meminfo", "MemTotal: 9000 kB\nMemAvailable: 1000 kB\n"); }
  ~SystemLimits() override { std::filesystem::remove_all(root); }

  void write(const std::string& path, const std::string& text) const {
    std::filesystem::create_directories(std::filesystem::path(root + path).parent_path());
    std::ofstream(root + path) << text;
  }

  const std::string root = testing::TempDir() + "rpm-system-" + std::to_string(getpid());
};

TEST_F(SystemLimits, WithoutGroupsTheMachineIsTheLimit) {
  EXPECT_EQ(rpm::memory_room(root), 1024000);
  EXPECT_EQ(rpm::cpu_quota(root), INFINITY);
}

TEST_F(SystemLimits, TheTightestGroupAboveAProcessCounts) {
  write("/proc/self/cgroup", "0::/system.slice/job_7/step_0\n");
  write("/proc/self/mountinfo",
        "22 1 8:1 / / rw - ext4 /dev/sda rw\n"
        "30 22 0:26 / /sys/fs/cgroup rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
  const std::string job = "/sys/fs/cgroup/system.slice/job_7";
  write(job + "/step_0/memory.max", "max\n");
  write(job + "/step_0/cpu.max", "max 100000\n");
  write(job + "/memory.max", "500000\n");
  write(job + "/memory.stat", "anon 100000\nfile 300000\n");
  write(job + "/cpu.max", "250000 100000\n");
  write(job + "/../job_8/memory.max", "10\n");
  EXPECT_EQ(rpm::memory_room(root), 400000);
  EXPECT_EQ(rpm::cpu_quota(root), 2.5);
  write(job + "/../memory.max", "900000\n");
  write(job + "/../memory.stat", "anon 800000\n");
  write(job + "/step_0/cpu.max", "50000 100000\n");
  EXPECT_EQ(rpm::memory_room(root), 100000);
  EXPECT_EQ(rpm::cpu_quota(root), 0.5);
}

TEST_F(SystemLimits, VersionOneIsReadUnderTheGroupThatAContainerShows) {
  write("/proc/self/cgroup", "5:cpuset:/\n4:cpu,cpuacct:/pod/box\n3:memory:/pod/box/job\n0::/\n");
  write("/proc/self/mountinfo",
        "31 22 0:27 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"
        "32 22 0:28 /pod/box /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
        "33 22 0:29 /pod/box /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n");
  write("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n");
  write("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "70000\n");
  write("/sys/fs/cgroup/memory/job/memory.stat", "rss 5\ntotal_rss 20000\n");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(rpm::memory_room(root), 50000);
  EXPECT_EQ(rpm::cpu_quota(root), INFINITY);
  write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "300000\n");
  EXPECT_EQ(rpm::cpu_quota(root), 3);
}

}  // namespace
