#include "config/case_file.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/error.hpp"
#include "core/text.hpp"
#include "physics/boundary/condition.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;

constexpr auto nowhere = std::string_view::npos;

bool is_blank(std::string_view line) { return line.empty() || line.starts_with('#') || line.starts_with(';'); }

/// The value without its quotes, and the comment after it with its mark.
std::pair<std::string_view, std::string_view> value_and_comment(std::string_view rest, Option::Kind kind) {
  using Quotes = std::pair<std::string_view, std::string_view>;
  for (const auto& [open, close] : {Quotes{"\"", "\""}, Quotes{"'", "'"}, Quotes{"“", "”"}, Quotes{"‘", "’"}}) {
    if (!rest.starts_with(open)) continue;
    const std::size_t end = rest.find(close, open.size());
    if (end == nowhere) throw InputError("the quote in {} is not closed", rest);
    const std::string_view comment = trimmed(rest.substr(end + close.size()));
    if (!is_blank(comment)) throw InputError("text follows the quotes in {}", rest);
    return {rest.substr(open.size(), end - open.size()), comment};
  }
  const std::size_t semicolon =
      kind == Option::Kind::list ? std::min(rest.find(" ;"), rest.find("\t;")) : rest.find(';');
  const std::size_t end = std::min({rest.find('#'), semicolon, rest.size()});
  return {trimmed(rest.substr(0, end)), trimmed(rest.substr(end))};
}

/// Whether the comment after a list may be a further condition, which a semicolon was meant to part from the others.
bool may_hide_condition(std::string_view comment, const Option& list) {
  if (!comment.starts_with(';')) return false;
  const std::string text = lower_case(trimmed(comment.substr(1, comment.find('#') - 1)));
  if (!list.key.starts_with("boundary.")) return text.find('=') != nowhere;
  return std::ranges::any_of(Condition::all(), [&](Condition condition) {
    return text == condition->name || (text.starts_with(condition->name) && text.find_first_of(":=") != nowhere);
  });
}

std::string beside(const fs::path& folder, const std::string& text, Option::Kind kind) {
  const char* home = std::getenv("HOME");
  if (text.starts_with("~/") && home != nullptr) return home + text.substr(1);
  std::error_code unreadable;
  if (fs::exists(folder / text, unreadable) && kind == Option::Kind::path) return folder / text;
  std::string with_slashes = text;
  std::ranges::replace(with_slashes, '\\', '/');
  const bool is_name = kind == Option::Kind::name_or_path && with_slashes.find_first_of("./") == nowhere &&
                       !fs::is_regular_file(folder / text, unreadable);
  return is_name ? text : (folder / with_slashes).string();
}

/// A name with a dot is a whole key in any section, unless it is a side of a block.
std::string whole_key(const std::string& section, const std::string& name) {
  const bool is_of_block =
      section == "boundary" && !name.starts_with("boundary.") &&
      (name.find_first_of("0123456789") == 0 || is_among(name.substr(name.rfind('.') + 1), "imin imax jmin jmax"));
  return section.empty() || (name.find('.') != nowhere && !is_of_block) ? name : section + "." + name;
}

/// Reads "key = value". Boost's parser knows neither quotes nor the number of a line.
Setting setting_in(std::string_view line, const std::string& section, const fs::path& folder, OptionTable& table) {
  const std::size_t equals = line.find('=');
  if (equals == nowhere || line.find('#') < equals)
    throw InputError("'{}' is neither 'key = value' nor '[section]'", excerpt(line));
  const Option& option = table.at(whole_key(section, lower_case(trimmed(line.substr(0, equals)))));
  const auto [value, comment] = value_and_comment(trimmed(line.substr(equals + 1)), option.kind);
  if (option.kind == Option::Kind::list && may_hide_condition(comment, option))
    throw InputError("'{}' may be a condition or a comment; start a condition with ',' and a comment with '#'",
                     excerpt(comment));
  const std::string text(value);
  const bool is_path =
      !text.empty() && (option.kind == Option::Kind::path || option.kind == Option::Kind::name_or_path);
  return {&option, is_path ? beside(folder, text, option.kind) : text, "", folder};
}

std::string prefix(const Setting& setting) { return setting.place.empty() ? "" : setting.place + ": "; }

bool are_rivals(const Setting& a, const Setting& b) {
  return a.option != b.option && !a.option->group.empty() && a.option->group == b.option->group;
}

void assign_all(const std::vector<Setting>& settings) {
  for (auto setting = settings.begin(); setting != settings.end(); ++setting) {
    const std::string& key = setting->option->key;
    const auto rival =
        std::find_if(settings.begin(), setting, [&](auto& other) { return are_rivals(*setting, other); });
    if (rival != setting) throw InputError("{}give {} or {}, not both", prefix(*setting), rival->option->key, key);
    if (setting->text.empty()) throw InputError("{}{} has no value", prefix(*setting), key);
    at_place(prefix(*setting) + key, [&] { setting->option->assign(setting->text); });
    if (setting->option->folder != nullptr) *setting->option->folder = setting->folder;
  }
}

}  // namespace

std::vector<Setting> read_settings(std::string_view bytes, const fs::path& file, OptionTable& table) {
  const std::string text = decode_text(bytes);
  if (text.find('\0') != nowhere) throw InputError("{} is not a case file: it is not text", file.string());
  std::vector<Setting> settings;
  std::string section;
  int number = 0;
  for (std::string_view line : split(text, '\n')) {
    const std::string place = fmt::format("{}, line {}", file.string(), ++number);
    at_place(place, [&] {
      if (line.starts_with('[')) {
        const std::size_t end = line.find(']');
        if (end == nowhere) throw InputError("the section's ']' is missing");
        section = lower_case(trimmed(line.substr(1, end - 1)));
        line = trimmed(line.substr(end + 1));
      }
      if (is_blank(line)) return;
      const Setting setting = setting_in(line, section, file.parent_path(), table);
      if (const auto earlier = std::ranges::find(settings, setting.option, &Setting::option); earlier != settings.end())
        throw InputError("{} is given twice (also in {})", setting.option->key, earlier->place);
      settings.emplace_back(setting).place = place;
    });
  }
  return settings;
}

void apply_settings(const std::vector<Setting>& from_file, const std::vector<Setting>& from_command_line) {
  std::vector<Setting> kept = from_file;
  std::erase_if(kept, [&](const Setting& setting) {
    return std::ranges::any_of(from_command_line, [&](const Setting& other) { return are_rivals(setting, other); });
  });
  assign_all(kept);
  assign_all(from_command_line);
}

}  // namespace steadfast
