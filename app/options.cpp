#include <fmt/format.h>

#include <algorithm>

#include "commands.hpp"
#include "config/table.hpp"
#include "core/error.hpp"
#include "core/text.hpp"
#include "discrete/functionals/surface.hpp"

namespace steadfast {
namespace {

/// The options of a case that has only its defaults: a heading for each section, and an entry for each key.
template <class Heading, class Entry>
std::string by_sections(const Heading& heading, const Entry& entry) {
  Case defaults;
  const OptionTable table(defaults);
  std::vector<std::pair<std::string, std::string>> sections;
  for (const Option& option : table.options()) {
    const std::string name = option.key.substr(0, option.key.find('.'));
    auto section = std::ranges::find(sections, name, [](const auto& known) { return known.first; });
    if (section == sections.end()) section = sections.insert(section, {name, heading(name)});
    section->second += entry(option, to_text(option.value()));
  }
  std::string text;
  for (const auto& section : sections) text += section.second;
  return text;
}

std::string indented(const std::string& text) {
  constexpr std::size_t indent = 6;
  return wrapped(std::string(indent, ' ') + text, indent) + "\n";
}

std::string table_cell(std::string_view text) {
  std::string cell;
  for (const char letter : text) {
    if (std::string_view("|*<\\").find(letter) != std::string_view::npos) cell += '\\';
    cell += letter;
  }
  return cell;
}

std::string options_markdown() {
  const auto heading = [](const std::string& name) {
    return fmt::format("\n## [{}]\n\n| Key | Default | Values | Meaning |\n|---|---|---|---|\n", name);
  };
  const auto entry = [](const Option& option, const std::string& preset) {
    std::string meaning = table_cell(option.help);
    for (const auto& [word, help] : option.glossary) meaning += fmt::format("<br>`{}`: {}", word, table_cell(help));
    return fmt::format("| `{}` | {} | {} | {} |\n", option.key, preset.empty() ? "" : "`" + preset + "`",
                       table_cell(option.accepts), meaning);
  };
  return "# Options\n\n[cases.md](cases.md) tells how to give these keys. This page is made from the table of options "
         "by\n"
         "`build/steadfast options --markdown > docs/options.md`.\n" +
         by_sections(heading, entry);
}

/// The page docs/quantities.md.
std::string quantities_markdown() {
  std::string text = R"(# Quantities

This page is made by `build/steadfast options --quantities > docs/quantities.md`. U and q are the free stream's speed and
dynamic pressure, and L is `reference.length`. S is L, or in axisymmetric flow the area of a circle of that diameter.
)";
  const auto add = [&](std::string_view heading, const auto& quantities) {
    text += fmt::format("\n## {}\n\n| Name | Meaning | Unit |\n|---|---|---|\n", heading);
    for (const auto& entry : quantities)
      text += fmt::format("| `{}` | {} | {} |\n", entry.name, entry.meaning, entry.unit);
  };
  add("Forces", functionals);
  add("At the walls", surface_quantities());
  return text;
}

std::string options_text() {
  const auto heading = [](const std::string& name) { return fmt::format("\n[{}]\n", name); };
  const auto entry = [](const Option& option, const std::string& preset) {
    std::string meaning = indented(fmt::format("{} [{}]", option.help, option.accepts));
    for (const auto& [word, help] : option.glossary) meaning += indented(fmt::format("- {}: {}", word, help));
    return fmt::format("  --{}{}\n{}", option.key, preset.empty() ? "" : " (default " + preset + ")", meaning);
  };
  return by_sections(heading, entry);
}

/// Each key as `form` has it.
std::string each_key(fmt::format_string<const std::string&> form) {
  const auto no_heading = [](const std::string&) { return std::string(); };
  return by_sections(no_heading,
                     [&](const Option& option, const std::string&) { return fmt::format(form, option.key); });
}

}  // namespace

std::string key_list() { return wrapped("keys, which 'steadfast options' explains:" + each_key(" --{}"), 2) + "\n"; }

Verdict options_command(const Words& words) {
  if (words.empty()) {
    fmt::print("{}", options_text().substr(1));
  } else if (words == Words{"--markdown"}) {
    fmt::print("{}", options_markdown());
  } else if (words == Words{"--quantities"}) {
    fmt::print("{}", quantities_markdown());
  } else if (words == Words{"--keys"}) {
    fmt::print("{}", each_key("{}\n"));
  } else {
    throw InputError("options takes only --markdown, --quantities or --keys");
  }
  return {};
}

}  // namespace steadfast
