#include "mesh/conditions/side_text.hpp"

#include <algorithm>
#include <cctype>

#include "core/error.hpp"
#include "core/text.hpp"
#include "mesh/conditions/inflow_table.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

using Words = std::vector<std::string>;

/// Those that must be positive need be so only in a compressible flow.
constexpr std::array<ProfileKey, 10> numbers{{
    {"speed", &ConditionValues::speed, false},
    {"mach", &ConditionValues::mach, true},
    {"pressure", &ConditionValues::pressure, true},
    {"temperature", &ConditionValues::temperature, true},
    {"total-pressure", &ConditionValues::total_pressure, true},
    {"total-temperature", &ConditionValues::total_temperature, true},
    {"angle", &ConditionValues::angle, false},
    {"heat-flux", &ConditionValues::heat_flux, false},
    {"mass-flow", &ConditionValues::mass_flow, true},
    {"mass-flux", &ConditionValues::mass_flux, true},
}};

constexpr std::array<std::string_view, 3> profiles{"uniform", "parabolic", "hiemenz"};

/// The words between the commas, in lower case, with the blanks round '=' and ':' closed up. The name of a
/// file stays as it is, and needs quotes if it holds a blank or a comma.
std::vector<Words> clauses_of(std::string_view text) {
  const auto joins = [](char c) { return c == '=' || c == ':'; };
  std::vector<Words> clauses(1);
  bool blank = false;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    const auto code = static_cast<unsigned char>(c);
    if (std::isspace(code) == 0 && !clauses.back().empty() && clauses.back().back() == "file=") {
      const bool quoted = c == '"' || c == '\'';
      const std::size_t end = quoted ? text.find(c, ++k) : std::min(text.find_first_of(" ,", k), text.size());
      if (end == std::string_view::npos) throw InputError("the quote round the name of the file is not closed");
      if (end == k) throw InputError("file needs the name of a profile");
      clauses.back().back() += text.substr(k, end - k);
      k = quoted ? end : end - 1;
    } else if (c == ',') {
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

std::string_view keys_of(const ConditionTraits& rule, Fluid fluid) {
  return fluid == Fluid::compressible ? rule.keys.gas : rule.keys.incompressible;
}

void require_key(const ConditionTraits& rule, std::string_view key, Fluid fluid) {
  const bool compressible = fluid == Fluid::compressible;
  const std::string_view keys = keys_of(rule, fluid);
  if (keys.empty()) throw InputError("{} takes no values, but was given '{}'", rule.name, key);
  if (!is_among(key, keys))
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
  const ProfileKey& rule = *std::ranges::find(numbers, key, &ProfileKey::name);
  const auto value = to_number(word);
  if (!value) throw InputError("{} must be a number, not '{}'", key, word);
  if (rule.positive && fluid == Fluid::compressible && *value <= 0)
    throw InputError("{} must be positive, not {}", key, word);
  segment.values.*rule.member = value;
}

void read_table(Segment& segment, std::string_view name, Fluid fluid, const std::filesystem::path& folder) {
  if (name.empty()) throw InputError("file needs the name of a profile");
  std::vector<ProfileKey> keys;
  for (const ProfileKey& key : numbers)
    if (is_among(key.name, keys_of(*segment.condition, fluid))) keys.push_back(key);
  const std::filesystem::path path = folder / name;
  InflowTable table = at_place(path.string(), [&] { return parse_inflow_table(read_small_file(path), keys); });
  table.file = name;
  table.path = path;
  segment.table = std::make_shared<const InflowTable>(std::move(table));
}

void refuse_rivals(const Segment& segment) {
  const ConditionValues& values = segment.values;
  if (values.temperature && values.heat_flux)
    throw InputError("give a wall its temperature or its heat-flux, not both");
  if (values.mass_flow && (values.pressure || values.profile != Profile::uniform))
    throw InputError("give an outflow its pressure or its mass-flow, not both");
  const auto has = [&](InflowTable::Member member) { return is_given_on(segment, member); };
  using Values = ConditionValues;
  if (has(&Values::temperature) && has(&Values::total_temperature))
    throw InputError("give an inflow its temperature or its total-temperature, not both");
  if (has(&Values::total_pressure) && has(&Values::pressure) && has(&Values::mach))
    throw InputError("give an inflow at most two of total-pressure, pressure and mach, since the third follows");
  if (has(&Values::mass_flux) && (has(&Values::total_pressure) || has(&Values::pressure) || has(&Values::mach)))
    throw InputError("an inflow with a mass-flux takes its pressure from the flow, so give it no pressure or mach");
  if (values.total_pressure && values.pressure && *values.total_pressure <= *values.pressure)
    throw InputError("the total-pressure of an inflow must exceed its pressure");
  if (segment.table && values.profile != Profile::uniform) throw InputError("give a profile or a file, not both");
  for (const ProfileKey& key : numbers)
    if (values.*key.member && is_in_table(segment, key.member))
      throw InputError("{} is given here and in {}", key.name, segment.table->file);
}

/// A segment without a range is left empty.
Segment parse_clause(const Words& words, Side side, int faces, Fluid fluid, const std::filesystem::path& folder) {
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
      const std::string_view value = word.substr(equals + 1);
      key == "file" ? read_table(segment, value, fluid, folder) : set_value(segment, key, value, fluid);
    }
    if (std::ranges::count(given, key) > 0) throw InputError("{} is given {} twice", segment.condition->name, key);
    given.push_back(key);
  }
  refuse_rivals(segment);
  return segment;
}

}  // namespace

SideConditions parse_side(std::string_view text, Side side, int faces, Fluid fluid,
                          const std::filesystem::path& folder) {
  SideConditions result;
  for (const Words& words : clauses_of(text)) {
    const Segment segment = parse_clause(words, side, faces, fluid, folder);
    if (segment.end > segment.begin)
      result.ranged.push_back(segment);
    else if (result.rest)
      throw InputError("two conditions without a range overlap; give ranges, as in 'symmetry 1:25, wall 25:137'");
    else
      result.rest = segment;
  }
  std::ranges::stable_sort(result.ranged, {}, &Segment::begin);
  const auto overlap = std::ranges::adjacent_find(result.ranged, [](auto& a, auto& b) { return b.begin < a.end; });
  if (overlap != result.ranged.end())
    throw InputError("'{}' and '{}' overlap", wording_of(overlap[0]), wording_of(overlap[1]));
  return result;
}

std::vector<std::string> files_named_in(std::string_view text) {
  constexpr std::string_view key = "file=";
  std::vector<std::string> files;
  for (const Words& clause : clauses_of(text)) {
    for (const std::string& word : clause)
      if (word.starts_with(key)) files.push_back(word.substr(key.size()));
  }
  return files;
}

std::string wording_of(const Segment& segment) {
  std::string text = fmt::format("{} {}:{}", segment.condition->name, segment.begin + 1, segment.end + 1);
  for (const ProfileKey& number : numbers)
    if (const auto value = segment.values.*number.member; value && !is_in_table(segment, number.member))
      text += fmt::format(" {}={}", number.name, *value);
  if (segment.table) text += fmt::format(" file={}", segment.table->file);
  if (segment.values.profile != Profile::uniform)
    text += fmt::format(" profile={}", profiles[static_cast<int>(segment.values.profile)]);
  return text;
}

}  // namespace steadfast
