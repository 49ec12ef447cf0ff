#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

namespace steadfast {

/// The numbers of a text as Fortran writes them: with blanks or commas between, D exponents and repeat counts.
/// Repeats stay unexpanded until asked for, so that a short text cannot claim much memory.
class FortranNumbers {
 public:
  /// Refuses anything that is not a number or a comment, naming the line.
  explicit FortranNumbers(std::string_view text);

  std::int64_t count() const { return count_; }

  /// The whole numbers before the first that is written as a real, up to `most`.
  std::vector<int> leading_integers(std::size_t most) const;

  /// How many numbers each of the first two lines with any holds.
  const std::vector<std::int64_t>& first_lines() const { return first_lines_; }

  /// How many numbers are written out.
  std::int64_t items() const { return std::ssize(values_); }

  /// A function that gives the next number at each call, repeats expanded. The caller keeps within `count`.
  auto reader() const {
    return [this, item = std::size_t{0}, taken = 0]() mutable {
      const double value = values_[item];
      if (++taken == times_[item]) {
        ++item;
        taken = 0;
      }
      return value;
    };
  }

 private:
  const char* take_item(const char* first, const char* last);

  std::vector<double> values_;
  std::vector<int> times_;
  std::vector<std::int64_t> first_lines_;
  std::size_t integers_ = 0;
  std::int64_t count_ = 0;
};

}  // namespace steadfast
