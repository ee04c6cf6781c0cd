// What Linux and its control groups leave to this process. Containers, Slurm and systemd set their
// limits on a group, which may be the process's own or any above it.
#pragma once

#include <string>

namespace rpm {

// `root` is put before every path that is read, so that a test can lay out a system of its own.

// The bytes that can still be touched. Systems overcommit, so a mapping succeeds that the process
// would later be killed for using.
double memory_room(const std::string& root = "");

// How many CPUs' worth of time the quotas allow, or infinity.
double cpu_quota(const std::string& root = "");

}  // namespace rpm
