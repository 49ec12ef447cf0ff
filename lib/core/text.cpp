#include "core/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numeric>

#include "core/error.hpp"

namespace steadfast {
namespace {

using namespace std::string_view_literals;

std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : from) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == to[k - 1] ? 0 : 1);
      diagonal = row[k];
      row[k] = std::min({replaced, row[k] + 1, row[k - 1] + 1});
    }
  }
  return row.back();
}

/// The first byte of the UTF-8 letter that the byte `at` belongs to.
std::size_t start_of_letter(std::string_view text, std::size_t at) {
  while (at > 0 && static_cast<unsigned char>(text[at]) >> 6 == 2) --at;
  return at;
}

constexpr std::array spaces{" "sv, "\t"sv, "\n"sv, "\r"sv, "\f"sv, "\u00A0"sv, "\u200B"sv, "\u202F"sv, "\uFEFF"sv};

}  // namespace

std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](unsigned char letter) { return letter > ' ' && letter < 0x80; };
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const auto space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string with_plain_spaces(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char letter) { return letter >= ' ' && letter < 0x80; }))
    return std::string(text);
  std::string plain;
  while (!text.empty()) {
    const auto space = std::ranges::find_if(spaces, [&](std::string_view kind) { return text.starts_with(kind); });
    plain += space == spaces.end() ? text.front() : ' ';
    text.remove_prefix(space == spaces.end() ? 1 : space->size());
  }
  return plain;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter += 'a' - 'A';
  }
  return lower;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> pieces;
  while (true) {
    const std::size_t end = text.find(separator);
    pieces.push_back(trimmed(text.substr(0, end)));
    if (end == std::string_view::npos) return pieces;
    text.remove_prefix(end + 1);
  }
}

bool is_among(std::string_view word, std::string_view words) { return std::ranges::count(split(words, ' '), word) > 0; }

std::optional<double> to_number(std::string_view text) {
  std::string word = lower_case(trimmed(text));
  if (word.starts_with("\u2212")) word.replace(0, 3, 1, '-');
  std::ranges::replace(word, 'd', 'e');
  const char* first = word.data() + (word.starts_with('+') && !word.starts_with("+-") ? 1 : 0);
  const char* last = word.data() + word.size();
  double value = 0;
  const auto [end, error] = std::from_chars(first, last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::optional<int> to_integer(std::string_view text) {
  const auto value = to_number(text);
  if (!value || *value != std::floor(*value) || std::abs(*value) > std::numeric_limits<int>::max()) return std::nullopt;
  return static_cast<int>(*value);
}

std::optional<std::string> nearest_word(std::string_view word, std::span<const std::string> candidates,
                                        std::size_t most_edits) {
  constexpr std::size_t longest_compared = 100;
  const auto edits = [&](const std::string& candidate) {
    return edit_distance(word.substr(0, longest_compared), candidate);
  };
  const auto nearest = std::ranges::min_element(candidates, {}, edits);
  if (nearest == candidates.end() || edits(*nearest) > most_edits) return std::nullopt;
  return *nearest;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  if (text.size() <= longest) return std::string(text);
  return std::string(text.substr(0, start_of_letter(text, longest))) + "...";
}

std::string fit_to_show(std::string message) {
  constexpr std::size_t longest = 700;
  constexpr std::size_t kept_at_each_end = 180;
  if (message.size() > longest) {
    const std::size_t first = start_of_letter(message, kept_at_each_end);
    message.replace(first, start_of_letter(message, message.size() - kept_at_each_end) - first, " [...] ");
  }
  const auto is_control = [](unsigned char letter) { return letter < ' ' && letter != '\n' && letter != '\t'; };
  std::ranges::replace_if(message, is_control, '?');
  return message;
}

std::string wrapped(std::string_view text, std::size_t indent) {
  constexpr std::size_t columns = 80;
  std::string lines;
  for (std::size_t width = columns; text.size() > width; width = columns - indent) {
    std::size_t end = text.find('\n');
    if (end > width) end = text.rfind(' ', width);
    if (end == std::string_view::npos || end < text.find_first_not_of(' ')) end = text.find(' ', width);
    if (end == std::string_view::npos) break;
    lines.append(text.substr(0, end)).append("\n").append(text[end] == '\n' ? 0 : indent, ' ');
    text.remove_prefix(end + 1);
  }
  return lines.append(text);
}

namespace {

int decimals_for(double bar) {
  constexpr double most = 10;
  return static_cast<int>(std::clamp(std::ceil(-std::log10(bar / 3)), 0.0, most));
}

}  // namespace

std::string rounded_to_bar(double value, double bar) {
  if (std::isnan(bar)) return fmt::format("{:.4g}", value);
  const int decimals = decimals_for(bar);
  return fmt::format("{:.{}f}", std::abs(value) < 0.5 * std::pow(10, -decimals) ? 0 : value, decimals);
}

std::string with_error_bar(double value, double bar) {
  if (std::isnan(bar)) return rounded_to_bar(value, bar);
  const double unit = std::pow(10, -decimals_for(bar));
  return fmt::format("{} +/- {:.{}f}", rounded_to_bar(value, bar), unit * std::ceil(bar / unit), decimals_for(bar));
}

std::string gigabytes(double bytes) {
  const double count = bytes / 1e9;
  return count < 100 ? fmt::format("{:.3g} GB", count) : fmt::format("{:.0f} GB", count);
}

}  // namespace steadfast
