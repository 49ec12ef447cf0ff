#include "mesh/side_text.hpp"

#include <algorithm>
#include <cctype>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

using Words = std::vector<std::string>;

struct NumberRule {
  std::string_view name;
  std::optional<double> ConditionValues::*member;
  bool positive;  ///< in a compressible flow
};

constexpr std::array<NumberRule, 7> numbers{{
    {"speed", &ConditionValues::speed, false},
    {"mach", &ConditionValues::mach, true},
    {"pressure", &ConditionValues::pressure, true},
    {"temperature", &ConditionValues::temperature, true},
    {"total-pressure", &ConditionValues::total_pressure, true},
    {"total-temperature", &ConditionValues::total_temperature, true},
    {"angle", &ConditionValues::angle, false},
}};

constexpr std::array<std::string_view, 3> profiles{"uniform", "parabolic", "hiemenz"};

/// The words between the commas, in lower case, with the blanks round '=' and ':' closed up.
std::vector<Words> clauses_of(std::string_view text) {
  const auto joins = [](char c) { return c == '=' || c == ':'; };
  std::vector<Words> clauses(1);
  bool blank = false;
  for (const char c : text) {
    const auto code = static_cast<unsigned char>(c);
    if (c == ',') {
      clauses.emplace_back();
    } else if (std::isspace(code) == 0) {
      Words& words = clauses.back();
      if (words.empty() || (blank && !joins(c) && !joins(words.back().back()))) words.emplace_back();
      words.back() += c == '_' ? '-' : static_cast<char>(std::tolower(code));
    }
    blank = std::isspace(code) != 0;
  }
  std::erase(clauses, Words{});
  return clauses;
}

Condition condition_named(const std::string& name) {
  std::string known;
  for (const Condition condition : Condition::all()) {
    if (condition->name == (name == "far-field" ? "farfield" : name)) return condition;
    known += fmt::format("{}{}", known.empty() ? "" : ", ", condition->name);
  }
  if (std::isdigit(static_cast<unsigned char>(name[0])) != 0)
    throw InputError("'{}' stands where a condition should: commas separate conditions, and decimals need a point",
                     name);
  throw InputError("'{}' is not a condition; choose from {}", name, known);
}

void set_range(Segment& segment, std::string_view word, int faces) {
  const std::size_t colon = word.find(':');
  const auto first = to_integer(word.substr(0, colon));
  const auto last = colon == std::string_view::npos ? std::nullopt : to_integer(word.substr(colon + 1));
  if (!first || !last)
    throw InputError("'{}' is neither a range such as 1:25 nor a value such as speed=1; is a comma missing?", word);
  const auto [low, high] = std::minmax(*first, *last);
  if (low < 1 || high > faces + 1)
    throw InputError("the range {} lies outside the side, whose nodes are 1:{}", word, faces + 1);
  if (low == high) throw InputError("the range {} holds no face; ranges count nodes", word);
  segment.begin = low - 1;
  segment.end = high - 1;
}

void require_key(const ConditionTraits& rule, std::string_view key, Fluid fluid) {
  const bool compressible = fluid == Fluid::compressible;
  const std::string_view keys = compressible ? rule.keys.gas : rule.keys.incompressible;
  if (keys.empty()) throw InputError("{} takes no values, but was given '{}'", rule.name, key);
  if (std::ranges::count(split(keys, ' '), key) == 0)
    throw InputError("'{}' does not suit {} in {} flow, which takes: {}", key, rule.name,
                     compressible ? "a compressible" : "an incompressible", keys);
}

void set_value(Segment& segment, std::string_view key, std::string_view word, Fluid fluid) {
  if (key == "profile") {
    const auto* found = std::ranges::find(profiles, word);
    if (found == profiles.end()) throw InputError("profile is uniform, parabolic or hiemenz, not '{}'", word);
    segment.values.profile = static_cast<Profile>(found - profiles.begin());
    if (!segment.condition->is_inlet && segment.values.profile == Profile::parabolic)
      throw InputError("the profile of an outflow is uniform or hiemenz");
    return;
  }
  const NumberRule& rule = *std::ranges::find(numbers, key, &NumberRule::name);
  const auto value = to_number(word);
  if (!value) throw InputError("{} must be a number, not '{}'", key, word);
  if (rule.positive && fluid == Fluid::compressible && *value <= 0)
    throw InputError("{} must be positive, not {}", key, word);
  segment.values.*rule.member = value;
}

/// A segment without a range is left empty.
Segment parse_clause(const Words& words, Side side, int faces, Fluid fluid) {
  Segment segment{side, 0, 0, condition_named(words[0])};
  std::vector<std::string_view> given;
  for (std::size_t n = 1; n < words.size(); ++n) {
    const std::string_view word = words[n];
    const std::size_t equals = word.find('=');
    const std::string_view key = equals == std::string_view::npos ? "a range" : word.substr(0, equals);
    if (equals == std::string_view::npos) {
      set_range(segment, word, faces);
    } else {
      require_key(*segment.condition, key, fluid);
      set_value(segment, key, word.substr(equals + 1), fluid);
    }
    if (std::ranges::count(given, key) > 0) throw InputError("{} is given {} twice", segment.condition->name, key);
    given.push_back(key);
  }
  return segment;
}

void sort_disjoint(std::vector<Segment>& segments) {
  std::ranges::stable_sort(segments, {}, &Segment::begin);
  for (std::size_t n = 1; n < segments.size(); ++n)
    if (segments[n].begin < segments[n - 1].end)
      throw InputError("'{}' and '{}' overlap", wording_of(segments[n - 1]), wording_of(segments[n]));
}

}  // namespace

SideConditions parse_side(std::string_view text, Side side, int faces, Fluid fluid) {
  SideConditions result;
  for (const Words& words : clauses_of(text)) {
    const Segment segment = parse_clause(words, side, faces, fluid);
    if (segment.end > segment.begin)
      result.ranged.push_back(segment);
    else if (result.rest)
      throw InputError("two conditions without a range overlap; give ranges, as in 'symmetry 1:25, wall 25:137'");
    else
      result.rest = segment;
  }
  sort_disjoint(result.ranged);
  return result;
}

std::string wording_of(const Segment& segment) {
  std::string text = fmt::format("{} {}:{}", segment.condition->name, segment.begin + 1, segment.end + 1);
  for (const NumberRule& number : numbers)
    if (const auto value = segment.values.*number.member) text += fmt::format(" {}={}", number.name, *value);
  if (segment.values.profile != Profile::uniform)
    text += fmt::format(" profile={}", profiles[static_cast<int>(segment.values.profile)]);
  return text;
}

}  // namespace steadfast
