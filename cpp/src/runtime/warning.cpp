#include <atomic>
#include <cstdio>

#include "rpm/runtime.hpp"

namespace rpm {
namespace {

std::atomic<WarningHandler> current_handler{nullptr};

}  // namespace

void set_warning_handler(WarningHandler handler) { current_handler = handler; }

void warn(const std::string& message) {
  if (const WarningHandler handler = current_handler) {
    handler(message.c_str());
  } else {
    std::fprintf(stderr, "rpm: warning: %s\n", message.c_str());
  }
}

}  // namespace rpm
