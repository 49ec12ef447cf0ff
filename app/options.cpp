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

constexpr std::string_view preface = R"(# Options

This page is made from the table of options by `build/steadfast options --markdown > docs/options.md`.

Give a key on the command line as `--flow.mach 0.8` or `--flow.mach=0.8`, or in a case file:

    [mesh]
    airfoil = "my wing.dat"   # relative to this file
    [flow]
    mach = 0.8

- The command line wins over the case file. If a key is repeated on the command line, the last value counts.
- A case has only one of `mesh.file`, `mesh.airfoil` and `mesh.shape`, so giving one on the command line replaces
  whichever the case file has. The same holds for `flow.alpha` and `flow.lift`.
- In a case file, a repeated key is refused, and so is a number with a comma. Keys and choices may have any letter case,
  and a key may be written in full (`flow.mach`) in any section. `#` and `;` start a comment, except inside quotes.
  After a list of conditions, a `;` that may start another condition is refused: use a comma, or `#` for a comment.
- A case file may be UTF-8, UTF-16 or Windows-1252, with any line ends, up to 1 MB.
- Options with one dash, such as `-ksp_type bcgs`, go to PETSc and win over the options that a method sets.
- A PETSc option that nothing used gets a warning, and so does a key that has no effect on the case.
)";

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
  return std::string(preface) + by_sections(heading, entry);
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
