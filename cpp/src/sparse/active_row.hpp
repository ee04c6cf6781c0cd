// A row that is changed in place, with its entries in no order.
#pragma once

#include <memory>

#include "sparse/buckets.hpp"
#include "sparse/scalars.hpp"

namespace rpm {

// A long row that short ones are added to, such as the border of an arrow, would be read in full
// each time. It can be given a hash table of its columns instead.
//
// Its arrays are small and many, so they skip the checks and the alignment of an Array.
template <class Scalars>
class ActiveRow {
 public:
  using Word = typename Scalars::Word;

  [[nodiscard]] Line size() const { return static_cast<Line>(columns_.size()); }
  [[nodiscard]] const Line* columns() const { return columns_.data(); }
  [[nodiscard]] Word* value(const Scalars& s, Line k) { return values_.data() + k * s.width(); }

  // The place of that column, or size().
  [[nodiscard]] Line find(Line column) const {
    if (table_ == nullptr) {
      return static_cast<Line>(std::find(columns_.begin(), columns_.end(), column) -
                               columns_.begin());
    }
    return std::min(slot(column), size());
  }

  void reserve(const Scalars& s, Index count) {
    columns_.reserve(count);
    values_.reserve(count * s.width());
  }

  // Adds an entry in a new column, and returns its value, which is zero.
  Word* add(const Scalars& s, Line column) {
    columns_.push_back(column);
    for (Index t = 0; t < s.width(); ++t) {
      values_.emplace_back();
    }
    if (table_ != nullptr) {
      2 * ++table_->used > table_->slots.size() ? rehash() : void(slot(column) = size() - 1);
    }
    return value(s, size() - 1);
  }

  // The last entry takes the place of the one that is removed.
  void remove(const Scalars& s, Line k) {
    const Line last = size() - 1;
    if (table_ != nullptr) {
      Line& removed = slot(columns_[k]);
      slot(columns_[last]) = k;
      removed = kRemoved;
    }
    columns_[k] = columns_[last];
    columns_.pop_back();
    for (Index t = s.width() - 1; t >= 0; --t) {
      std::swap(value(s, k)[t], values_.back());
      values_.pop_back();
    }
  }

  void set_hashed(bool hashed) {
    if (!hashed) {
      table_.reset();
    } else if (table_ == nullptr) {
      table_ = std::make_unique<Table>();
      rehash();
    }
  }
  [[nodiscard]] bool is_hashed() const { return table_ != nullptr; }

 private:
  static constexpr Line kRemoved = kNoLine - 1;

  struct Table {
    std::vector<Line> slots;  // a power of 2 of them, of which half at least are kNoLine
    std::size_t used = 0;
  };

  // The slot with the place of that column, or the free one where it would be.
  [[nodiscard]] Line& slot(Line column) const {
    std::vector<Line>& slots = table_->slots;
    for (std::size_t h = column * std::uint64_t{0x9E3779B97F4A7C15} >> 30;; ++h) {
      Line& place = slots[h & (slots.size() - 1)];
      if (place == kNoLine || (place != kRemoved && columns_[place] == column)) {
        return place;
      }
    }
  }

  void rehash() {
    table_->slots.assign(std::size_t{4} << bit_length(size()), kNoLine);
    table_->used = size();
    for (Line k = 0; k < size(); ++k) {
      slot(columns_[k]) = k;
    }
  }

  std::vector<Line> columns_;
  std::vector<Word> values_;
  std::unique_ptr<Table> table_;
};

}  // namespace rpm
