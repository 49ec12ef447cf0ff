#include "config/table.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

std::string_view without_section(std::string_view key) { return key.substr(key.rfind('.') + 1); }

void declare_output_options(OptionTable& table, Case& setup) {
  OutputSettings& output = setup.output;
  table.add("output.directory", output.directory, "Where results go. The default is results/ and the case's name.");
  table.add("output.grid", output.grid, "Write the grid to this Plot3D file.");
  table.add("output.cgns", output.cgns, "Write the solution as solution.cgns too.");
  table.add("output.checkpoint-seconds", output.checkpoint_seconds, "Wall time between saves of solution.h5.",
            above(0));
}

}  // namespace

OptionTable::OptionTable(Case& setup) {
  declare_mesh_options(*this, setup);
  declare_flow_options(*this, setup);
  declare_solver_options(*this, setup);
  declare_marching_options(*this, setup);
  declare_implicit_options(*this, setup);
  declare_output_options(*this, setup);
}

const Option* OptionTable::find(std::string_view key) const {
  const auto found = std::ranges::find(options_, key, &Option::key);
  return found == options_.end() ? nullptr : &*found;
}

const Option& OptionTable::at(std::string_view key) const {
  if (const Option* option = find(key)) return *option;
  std::vector<std::string> all;
  std::vector<std::string> in_another_section;
  for (const Option& option : options_) {
    all.push_back(option.key);
    if (without_section(option.key) == without_section(key)) in_another_section.push_back(option.key);
  }
  throw InputError("unknown key '{}'; the nearest is '{}'", key,
                   nearest_word(key, in_another_section.empty() ? all : in_another_section));
}

void set_option(Case& setup, std::string_view key, std::string_view text) { OptionTable(setup).at(key).assign(text); }

std::string option_text(Case setup, std::string_view key) { return to_text(OptionTable(setup).at(key).value()); }

std::vector<std::pair<std::string, OptionValue>> option_values(Case setup) {
  const OptionTable table(setup);
  std::vector<std::pair<std::string, OptionValue>> values;
  for (const Option& option : table.options()) {
    OptionValue value = option.value();
    if (!std::holds_alternative<std::monostate>(value)) values.emplace_back(option.key, std::move(value));
  }
  return values;
}

std::vector<std::string> idle_options(Case setup) {
  Case defaults;
  const OptionTable default_table(defaults);
  const OptionTable table(setup);
  std::vector<std::string> warnings;
  for (const Option& option : table.options()) {
    if (option.has_effect && !option.has_effect() && option.value() != default_table.at(option.key).value()) {
      warnings.push_back(fmt::format("{} has no effect without {}", option.key, option.effect_needs));
    }
  }
  return warnings;
}

void require_complete_flow(const FlowSettings& flow) {
  if (flow.fluid == Fluid::compressible && !flow.mach) {
    throw InputError("flow.mach is not set: give the Mach number, or set flow.fluid to incompressible");
  }
  if (flow.model->viscous && !flow.reynolds) {
    throw InputError("flow.reynolds is not set: a viscous model needs the Reynolds number per unit grid length");
  }
}

}  // namespace steadfast
