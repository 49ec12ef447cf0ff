#include "config/case_file.hpp"

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <cstdlib>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"
#include "text/decode.hpp"

namespace steadfast {
namespace {

namespace fs = std::filesystem;
namespace po = boost::program_options;

constexpr auto nowhere = std::string_view::npos;

/// Boost ends a line at any '#', inside quotes too, so it is shown this character instead.
constexpr char hidden_hash = '\x01';

bool is_blank(std::string_view line) { return line.empty() || line.starts_with('#') || line.starts_with(';'); }

/// A key and all that follows its equals sign. Boost is given one line at a time, since it does not count them.
std::pair<std::string, std::string> key_and_rest(std::string_view line) {
  std::string shown(line);
  std::ranges::replace(shown, '#', hidden_hash);
  std::istringstream stream(shown);
  std::vector<po::option> parsed;
  try {
    parsed = po::parse_config_file(stream, po::options_description(), true).options;
  } catch (const po::error&) {
    parsed.clear();
  }
  if (parsed.empty() || parsed[0].value.empty() || line.find('#') < line.find('=')) {
    constexpr std::size_t longest_shown = 60;
    throw InputError("'{}' is neither 'key = value' nor '[section]'", line.substr(0, longest_shown));
  }
  std::ranges::replace(parsed[0].value[0], hidden_hash, '#');
  return {lower_case(trimmed(parsed[0].string_key)), parsed[0].value[0]};
}

/// The value without its quotes and its comment.
std::string_view bare_value(std::string_view rest, Option::Kind kind) {
  using Quotes = std::pair<std::string_view, std::string_view>;
  for (const auto& [open, close] : {Quotes{"\"", "\""}, Quotes{"'", "'"}, Quotes{"“", "”"}, Quotes{"‘", "’"}}) {
    if (!rest.starts_with(open)) continue;
    const std::size_t end = rest.find(close, open.size());
    if (end == nowhere) throw InputError("the quote in {} is not closed", rest);
    if (!is_blank(trimmed(rest.substr(end + close.size())))) throw InputError("text follows the quotes in {}", rest);
    return rest.substr(open.size(), end - open.size());
  }
  const std::size_t semicolon =
      kind == Option::Kind::list ? std::min(rest.find(" ;"), rest.find("\t;")) : rest.find(';');
  return trimmed(rest.substr(0, std::min(rest.find('#'), semicolon)));
}

bool is_there(const fs::path& path) {
  std::error_code unreadable;
  return fs::exists(path, unreadable);
}

std::string beside(const fs::path& folder, const std::string& text, Option::Kind kind) {
  const char* home = std::getenv("HOME");
  if (text.starts_with("~/") && home != nullptr) return home + text.substr(1);
  if (is_there(folder / text) && kind == Option::Kind::path) return folder / text;
  std::string with_slashes = text;
  std::ranges::replace(with_slashes, '\\', '/');
  std::error_code unreadable;
  const bool is_name = kind == Option::Kind::name_or_path && with_slashes.find_first_of("./") == nowhere &&
                       !fs::is_regular_file(folder / text, unreadable);
  return is_name ? text : (folder / with_slashes).string();
}

class CaseFileReader {
 public:
  CaseFileReader(const fs::path& file, OptionTable& table) : file_(file), table_(table) {}

  void read(std::string_view line, int number) {
    const std::string place = fmt::format("{}, line {}", file_.string(), number);
    try {
      line = after_section(line);
      if (!is_blank(line)) add_setting(line, place);
    } catch (const InputError& error) {
      throw InputError("{}: {}", place, error.what());
    }
  }

  const std::vector<Setting>& settings() const { return settings_; }

 private:
  std::string_view after_section(std::string_view line) {
    if (!line.starts_with('[')) return line;
    const std::size_t end = line.find(']');
    if (end == nowhere) throw InputError("the section's ']' is missing");
    section_ = lower_case(trimmed(line.substr(1, end - 1)));
    return trimmed(line.substr(end + 1));
  }

  void add_setting(std::string_view line, const std::string& place) {
    const auto [name, rest] = key_and_rest(line);
    const bool names_block = section_ == "boundary" && name.find_first_of("0123456789") == 0;
    const bool is_whole = section_.empty() || (name.find('.') != nowhere && !names_block);
    const Option& option = table_.at(is_whole ? name : section_ + "." + name);
    const auto earlier = std::ranges::find(settings_, &option, &Setting::option);
    if (earlier != settings_.end()) throw InputError("{} is given twice (also in {})", option.key, earlier->place);

    std::string text(bare_value(trimmed(rest), option.kind));
    if (!text.empty() && (option.kind == Option::Kind::path || option.kind == Option::Kind::name_or_path)) {
      text = beside(file_.parent_path(), text, option.kind);
    }
    settings_.push_back({&option, text, place, file_.parent_path()});
  }

  const fs::path& file_;
  OptionTable& table_;
  std::string section_;
  std::vector<Setting> settings_;
};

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
    try {
      setting->option->assign(setting->text);
      if (setting->option->folder != nullptr) *setting->option->folder = setting->folder;
    } catch (const InputError& error) {
      throw InputError("{}{}: {}", prefix(*setting), key, error.what());
    }
  }
}

}  // namespace

std::vector<Setting> read_settings(std::string_view bytes, const fs::path& file, OptionTable& table) {
  const std::string text = decode_text(bytes);
  if (text.find_first_of({'\0', hidden_hash}) != nowhere) {
    throw InputError("{} is not a case file: it is not text", file.string());
  }
  CaseFileReader reader(file, table);
  int number = 0;
  for (const std::string_view line : split(text, '\n')) reader.read(line, ++number);
  return reader.settings();
}

void apply_settings(const std::vector<Setting>& from_file, const std::vector<Setting>& from_command_line) {
  std::vector<Setting> kept = from_file;
  std::erase_if(kept, [&](const Setting& setting) {
    return std::ranges::any_of(from_command_line, [&](const Setting& other) { return are_rivals(setting, other); });
  });
  assign_all(kept);
  assign_all(from_command_line);
}

Case parse_case(std::string_view bytes, const fs::path& file) {
  Case setup;
  OptionTable table(setup);
  apply_settings(read_settings(bytes, file, table), {});
  return setup;
}

}  // namespace steadfast
