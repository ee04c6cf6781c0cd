#include "runtime/system_limits.hpp"

#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iterator>
#include <optional>
#include <sstream>
#include <vector>

namespace rpm {
namespace {

// The number that follows `key` in a file of the kernel's, or that opens it; negative if none does.
double read_number(const std::string& path, const std::string& key = "") {
  std::ifstream file(path);
  std::string word;
  while (word != key && file >> word) {
  }
  double value = 0;
  return file >> value ? value : -1;
}

bool lists(const std::string& commas, const std::string& name) {
  return (',' + commas + ',').find(',' + name + ',') != std::string::npos;
}

// The group of this process under a controller of version 1, or under version 2 if that is empty.
// A line is number:controllers:group.
std::optional<std::string> own_group(const std::string& root, const std::string& controller) {
  std::ifstream file(root + "/proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(file, number, ':') &&
                                               std::getline(file, controllers, ':') &&
                                               std::getline(file, group);) {
    if (lists(controllers, controller)) {
      return group;
    }
  }
  return std::nullopt;
}

// The directories of that group and of those above it, as far as they are mounted.
std::vector<std::string> directories(const std::string& root, const std::string& controller) {
  std::vector<std::string> found;
  const std::optional<std::string> group = own_group(root, controller);
  std::ifstream mounts(root + "/proc/self/mountinfo");
  for (std::string line; group && std::getline(mounts, line);) {
    // Words 3 and 4 are the top group shown and where. The last three are type, source and options.
    std::istringstream stream(line);
    const std::vector<std::string> words(std::istream_iterator<std::string>(stream), {});
    if (words.size() < 10 || words.end()[-3] != (controller.empty() ? "cgroup2" : "cgroup") ||
        !(controller.empty() || lists(words.back(), controller))) {
      continue;
    }
    const std::string top = words[3] == "/" ? "" : words[3];
    const bool is_shown = (*group + '/').rfind(top + '/', 0) == 0;
    std::string below = is_shown ? group->substr(top.size()) : "";
    const std::string mount = root + words[4];
    for (; below.size() > 1; below.erase(below.rfind('/'))) {
      found.push_back(mount + below + '/');
    }
    found.push_back(mount + '/');
  }
  return found;
}

}  // namespace

double memory_room(const std::string& root) {
  double room = 1024 * read_number(root + "/proc/meminfo", "MemAvailable:");
  if (room < 0) {
    room = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(getpagesize());
  }
  room += 1024 * std::max(0.0, read_number(root + "/proc/meminfo", "SwapFree:"));
  // Cached files count against a limit too, but give way.
  const auto obey = [&](const char* controller, const char* limit_file, const char* used_key) {
    for (const std::string& group : directories(root, controller)) {
      if (const double limit = read_number(group + limit_file); limit >= 0) {
        room = std::min(room, limit - std::max(0.0, read_number(group + "memory.stat", used_key)));
      }
    }
  };
  obey("", "memory.max", "anon");
  obey("memory", "memory.limit_in_bytes", "total_rss");
  return room;
}

double cpu_quota(const std::string& root) {
  double cpus = INFINITY;
  const auto obey = [&](double quota, double period) {
    if (quota > 0 && period > 0) {
      cpus = std::min(cpus, quota / period);
    }
  };
  for (const std::string& group : directories(root, "")) {
    double quota = 0;  // stays 0 if the file says "max"
    double period = 0;
    std::ifstream(group + "cpu.max") >> quota >> period;
    obey(quota, period);
  }
  for (const std::string& group : directories(root, "cpu")) {
    obey(read_number(group + "cpu.cfs_quota_us"), read_number(group + "cpu.cfs_period_us"));
  }
  return cpus;
}

}  // namespace rpm
