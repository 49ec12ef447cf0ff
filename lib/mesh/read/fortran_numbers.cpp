#include "mesh/read/fortran_numbers.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <string>

#include "core/error.hpp"

namespace steadfast {
namespace {

constexpr char dos_end_of_file = '\x1a';

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_sign(char c) { return c == '+' || c == '-'; }
bool is_separator(char c) { return c == ' ' || c == ',' || (c >= '\t' && c <= '\r') || c == dos_end_of_file; }
bool is_line_end(char c) { return c == '\n' || c == '\r'; }

/// The end of the exponent that C++ does not read at `mark`: D-05, or the -105 of 1.0-105. Else `mark`.
const char* end_of_fortran_exponent(const char* first, const char* mark, const char* last) {
  const bool lettered = *mark == 'D' || *mark == 'd';
  if (!lettered && !is_sign(*mark)) return mark;
  if (std::any_of(first, mark, [](char c) { return c == 'E' || c == 'e'; })) return mark;
  const char* digits = mark + 1;
  if (lettered && digits != last && is_sign(*digits)) ++digits;
  const char* end = std::find_if_not(digits, last, is_digit);
  if (lettered) return end == digits ? mark : end;
  return end - digits == 3 && (end == last || *end != '.') && std::find(first, mark, '.') != mark ? end : mark;
}

/// Reads a number and returns its end, or null.
const char* read_real(const char* first, const char* last, double& value) {
  if (last - first > 1 && *first == '+' && first[1] != '-') ++first;
  const auto [mark, error] = std::from_chars(first, last, value);
  if (error != std::errc()) return nullptr;
  if (mark == last || is_separator(*mark)) return mark;
  const char* end = end_of_fortran_exponent(first, mark, last);
  if (end == mark) return mark;

  std::array<char, 80> copy{};
  if (end - first >= std::ssize(copy)) return nullptr;
  char* tail = std::copy(first, mark, copy.data());
  *tail++ = 'e';
  tail = std::copy(is_sign(*mark) ? mark : mark + 1, end, tail);
  const auto whole = std::from_chars(copy.data(), tail, value);
  return whole.ec == std::errc() && whole.ptr == tail ? end : nullptr;
}

[[noreturn]] void refuse_word(std::string_view text, const char* word) {
  const char* last = text.data() + text.size();
  std::string shown(word, std::find_if(word, word + std::min<std::ptrdiff_t>(last - word, 30), is_separator));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, '?');
  const auto lines = std::max(std::count(text.data(), word, '\n'), std::count(text.data(), word, '\r'));
  throw InputError("line {}: '{}' is not a number; a Plot3D or CGNS grid was expected", lines + 1, shown);
}

}  // namespace

FortranNumbers::FortranNumbers(std::string_view text) {
  values_.reserve(text.size() / 8);
  times_.reserve(values_.capacity());
  const char* last = text.data() + text.size();
  std::int64_t before_line = 0;
  for (const char* next = text.data(); next != last;) {
    if (is_separator(*next)) {
      if (first_lines_.size() < 2 && is_line_end(*next) && count_ > before_line) {
        first_lines_.push_back(count_ - before_line);
        before_line = count_;
      }
      ++next;
    } else if (*next == '#' || *next == '!') {
      next = std::find_if(next, last, is_line_end);
    } else if (const char* end = take_item(next, last)) {
      next = end;
    } else {
      refuse_word(text, next);
    }
  }
}

const char* FortranNumbers::take_item(const char* first, const char* last) {
  int times = 1;
  if (const char* star = std::find_if_not(first, last, is_digit); star != last && *star == '*') {
    if (std::from_chars(first, star, times).ec != std::errc() || times < 1) return nullptr;
    first = star + 1;
  }
  double value = 0;
  const char* end = read_real(first, last, value);
  // Fixed-width fields may touch where the next one is negative.
  if (end == nullptr || (end != last && !is_separator(*end) && *end != '-')) return nullptr;
  if (integers_ == values_.size() && std::all_of(*first == '+' ? first + 1 : first, end, is_digit) &&
      value <= std::numeric_limits<int>::max())
    ++integers_;
  values_.push_back(value);
  times_.push_back(times);
  count_ += times;
  return end;
}

std::vector<int> FortranNumbers::leading_integers(std::size_t most) const {
  std::vector<int> integers;
  for (std::size_t n = 0; n < integers_ && integers.size() < most; ++n) {
    const std::size_t times = times_[n];
    integers.insert(integers.end(), std::min(times, most - integers.size()), static_cast<int>(values_[n]));
  }
  return integers;
}

}  // namespace steadfast
