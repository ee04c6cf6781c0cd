#include "fields/extension/evaluation_product.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/kernel.hpp"
#include "product/formula.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/modulus.hpp"
#include "storage/words.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

using std::uint64_t;

void set_column(Matrix& a, Index j, const std::vector<uint64_t>& values) {
  const Index size = a.field()->entry_bits() / 8;
  for (Index i = 0; i < a.rows(); ++i) {
    std::memcpy(a.row(i) + j * size, &values[i], size);
  }
  checkpoint(20 * static_cast<double>(a.rows()));
}

Matrix matrix_of(const FieldPtr& field, Index rows, Index cols,
                 const std::vector<std::uint8_t>& entries) {
  Matrix a(field, rows, cols);
  for (Index i = 0; i < rows; ++i) {
    std::copy_n(&entries[i * cols], cols, a.row(i));
  }
  return a;
}

// Column j is the values of x^j.
Matrix evaluation(const FieldPtr& field, Index points, Index degree) {
  const Modulus q(field->word_prime());
  Matrix a(field, points, degree);
  std::vector<uint64_t> powers(points, 1);
  for (Index j = 0; j < degree; ++j) {
    set_column(a, j, powers);
    for (Index t = 0; t < points; ++t) {
      powers[t] = q.mul(powers[t], t);
    }
  }
  return a;
}

// Column t is Lagrange's polynomial for the point t.
Matrix interpolation(const FieldPtr& field, Index points) {
  const Modulus q(field->word_prime());
  std::vector<uint64_t> all{1};  // the product of x - t over all points
  for (Index t = 0; t < points; ++t) {
    all.insert(all.begin(), 0);
    for (Index i = 0; i <= t; ++i) {
      all[i] = q.sub(all[i], q.mul(all[i + 1], t));
    }
  }
  Matrix a(field, points, points);
  std::vector<uint64_t> others(points);
  for (Index t = 0; t < points; ++t) {
    uint64_t value = 0;
    uint64_t carry = 0;
    for (Index i = points - 1; i >= 0; --i) {
      others[i] = carry = nmod_add(all[i + 1], q.mul(carry, t), q.flint);
      value = nmod_add(carry, q.mul(value, t), q.flint);
    }
    const uint64_t inverse = q.inverse(value);
    for (uint64_t& coefficient : others) {
      coefficient = q.mul(coefficient, inverse);
    }
    set_column(a, t, others);
  }
  return a;
}

// Column j is x^j modulo the field's modulus.
Matrix reduction(const FieldPtr& field, Index points, const std::vector<uint64_t>& modulus) {
  const Modulus p(field->word_prime());
  const auto degree = static_cast<Index>(modulus.size()) - 1;
  Matrix a(field, degree, points);
  std::vector<uint64_t> power(degree);
  power[0] = 1;
  for (Index j = 0; j < points; ++j) {
    set_column(a, j, power);
    const uint64_t top = power.back();
    for (Index i = degree - 1; i >= 0; --i) {
      power[i] = p.sub(i == 0 ? 0 : power[i - 1], p.mul(top, modulus[i]));
    }
  }
  return a;
}

// Takes residues modulo one prime as integers, and reduces them modulo the other.
void convert(const Field& to_field, Window to, const Field& from_field, Window from) {
  const Modulus modulus(to_field.word_prime());
  const bool reduces = modulus.p < from_field.word_prime();
  with_word(modulus.p, [&](auto to_word) {
    with_word(from_field.word_prime(), [&](auto from_word) {
      for (Index i = 0; i < to.rows; ++i) {
        const auto* const source = from.at<decltype(from_word)>(i);
        auto* const target = to.at<decltype(to_word)>(i);
        if (reduces) {
          std::transform(source, source + to.cols, target,
                         [modulus](uint64_t x) { return modulus.reduce(x); });
        } else {
          std::copy_n(source, to.cols, target);
        }
      }
    });
  });
}

}  // namespace

EvaluationProduct::EvaluationProduct(const ByteField& field, const FieldPtr& base,
                                     const std::vector<uint64_t>& modulus)
    : PlaneProduct(field),
      base_(base),
      values_(base),
      degree_(static_cast<Index>(modulus.size()) - 1) {
  const uint64_t p = base->word_prime();
  const Index points = 2 * degree_ - 1;
  max_depth_ = INT64_MAX;
  const bool lacks_points = p < static_cast<uint64_t>(points);
  if (lacks_points && p > 3 && degree_ <= tuning::kHighestByteFormula) {
    const Formula formula(p, {modulus.begin(), modulus.end()});
    evaluation_ = matrix_of(base_, formula.count, degree_, formula.forms);
    reduction_ = matrix_of(base_, degree_, formula.count, formula.sums);
    base_->negate(whole(reduction_));
    set_planes(formula.count);
    return;
  }
  if (lacks_points) {
    const uint64_t term = degree_ * (p - 1) * (p - 1);  // below 2^29, so the last prime will do
    const auto& limits = tuning::kLiftPrimeLimits;
    const auto is_deep = [&](uint64_t limit) { return limit > tuning::kLeastLiftDepth * term; };
    const uint64_t q = previous_prime(*std::find_if(limits.begin(), limits.end() - 1, is_deep));
    values_ = prime_field(q);
    max_depth_ = static_cast<Index>((q - 1) / term);
  }
  set_planes(points);
  evaluation_ = evaluation(values_, points, degree_);
  interpolation_ = interpolation(values_, points);
  reduction_ = reduction(base_, points, modulus);
  if (values_ == base_) {
    Matrix both(base_, degree_, points);
    base_->submul(whole(both), whole(reduction_), whole(interpolation_));
    reduction_ = std::move(both);
    interpolation_ = {};
  }
}

void EvaluationProduct::set_planes(Index count) {
  plane_fields_.assign(count, values_);
  const auto k = static_cast<double>(degree_);
  const auto planes = static_cast<double>(count + 1);
  const double value_cost = values_->term_cost();
  const double pass_cost = values_->entry_bits() == 8
                               ? tuning::kBytePassCost
                               : 1 + static_cast<double>(values_->entry_bits()) / 32;
  split_cost_ = planes * (pass_cost + k * value_cost);
  merge_cost_ = planes * (1.5 * pass_cost + k * base_->term_cost());
  if (values_ != base_) {
    merge_cost_ += planes * (1.5 * pass_cost + planes * value_cost);
  }
}

void EvaluationProduct::unfold(Window coefficients, Window row, bool back) const {
  const Window entries{field_.bytes(row, 0), field_.entry_bytes(), 0, row.cols, degree_};
  if (base_->entry_bits() == 8 && degree_ <= kLargestInterleaved) {
    const Routines& routines = *current_kernel().routines;
    (back ? routines.collect_bytes : routines.deal_bytes)(coefficients, entries.data);
  } else {
    base_->transpose(back ? entries : coefficients, back ? coefficients : entries);
  }
}

// This gives the opposite of the values, but it does so for both factors.
void EvaluationProduct::split(Window planes, Window row, bool /*left*/) const {
  const ScratchWindow coefficients(*base_, degree_, row.cols);
  unfold(coefficients, row, false);
  values_->clear(planes);
  if (values_ == base_) {
    values_->submul(planes, whole(evaluation_), coefficients);
    return;
  }
  const ScratchWindow lifted(*values_, degree_, row.cols);
  convert(*values_, lifted, *base_, coefficients);
  values_->submul(planes, whole(evaluation_), lifted);
}

void EvaluationProduct::merge(Window row, Window planes) const {
  const ScratchWindow coefficients(*base_, degree_, row.cols);
  unfold(coefficients, row, false);
  if (values_ == base_) {
    base_->submul(coefficients, whole(reduction_), planes);
  } else {
    const ScratchWindow lifted(*values_, planes.rows, row.cols);
    values_->clear(lifted);
    values_->submul(lifted, whole(interpolation_), planes);
    const ScratchWindow product(*base_, planes.rows, row.cols);
    convert(*base_, product, *values_, lifted);
    base_->submul(coefficients, whole(reduction_), product);
  }
  unfold(coefficients, row, true);
}

}  // namespace rpm
