// Lines of a matrix, by their numbers of entries.
#pragma once

#include <algorithm>

#include "rpm/sparse.hpp"

namespace rpm {

using Line = std::uint32_t;
inline constexpr Line kNoLine = UINT32_MAX;

// A doubly linked list for each count. A line whose count is zero is in none.
class Buckets {
 public:
  Buckets(Index lines, Index most) : links_(lines), heads_(most + 1, kNoLine) {}

  [[nodiscard]] Index size() const { return size_; }

  // A line with the least count, of which there is one at least.
  Line least() {
    while (heads_[least_] == kNoLine) {
      ++least_;
    }
    return heads_[least_];
  }

  void set(Line line, Line count) {
    Link& link = links_[line];
    if (link.count == count) {
      return;
    }
    if (link.count != 0) {
      (link.before == kNoLine ? heads_[link.count] : links_[link.before].after) = link.after;
      if (link.after != kNoLine) {
        links_[link.after].before = link.before;
      }
      --size_;
    }
    link = {count, kNoLine, heads_[count]};
    if (count != 0) {
      if (link.after != kNoLine) {
        links_[link.after].before = line;
      }
      heads_[count] = line;
      least_ = std::min(least_, count);
      ++size_;
    }
  }

 private:
  struct Link {
    Line count = 0;
    Line before = kNoLine;
    Line after = kNoLine;
  };

  Array<Link> links_;
  Array<Line> heads_;
  Line least_ = 1;
  Index size_ = 0;
};

}  // namespace rpm
