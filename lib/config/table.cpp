#include "config/table.hpp"

#include <algorithm>
#include <array>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

std::string_view without_section(std::string_view key) { return key.substr(key.rfind('.') + 1); }

/// What other programs call our keys.
constexpr std::array<std::pair<std::string_view, std::string_view>, 10> other_names{
    {{"flow.alpha", "aoa angle angle-of-attack incidence"},
     {"flow.mach", "m ma minf mach-number"},
     {"flow.reynolds", "re reynolds-number"},
     {"flow.lift", "cl"},
     {"flow.model", "turbulence turbulence-model equations"},
     {"transition.intensity", "ncrit n-crit tu"},
     {"reference.length", "chord"},
     {"solver.max-iterations", "iter iterations max-iter steps"},
     {"solver.start", "restart"},
     {"output.directory", "dir folder out output"}}};

/// A key that was put in the wrong section, given another program's name, or misspelt. Nothing if none is near.
std::optional<std::string> key_meant_by(std::string_view key, const auto& options) {
  std::string name(without_section(key));
  std::ranges::replace(name, '_', '-');
  std::vector<std::string> all;
  std::vector<std::string> namesakes;
  for (const Option& option : options) {
    all.push_back(option.key);
    if (without_section(option.key) == name) namesakes.push_back(option.key);
  }
  for (const auto& [ours, theirs] : other_names) {
    const bool is_in_its_section = key.substr(0, key.find('.')) == ours.substr(0, ours.find('.'));
    if ((namesakes.empty() || is_in_its_section) && is_among(name, theirs)) return std::string(ours);
  }
  if (!namesakes.empty()) return nearest_word(key, namesakes, SIZE_MAX);
  return nearest_word(key, all, std::max<std::size_t>(2, name.size() / 3));
}

/// The N of boundary.N.side: a number, or the name of a zone, which may have dots of its own.
std::optional<std::string> block_named_by(std::string_view key) {
  constexpr std::string_view section = "boundary.";
  if (!key.starts_with(section) || key.rfind('.') <= section.size()) return std::nullopt;
  const std::string block(key.substr(section.size(), key.rfind('.') - section.size()));
  if (to_integer(block).value_or(1) < 1) throw InputError("{}: blocks are counted from 1", excerpt(key));
  return block;
}

}  // namespace

OptionTable::OptionTable(Case& setup) : setup_(setup) {
  declare_mesh_options(*this, setup);
  declare_flow_options(*this, setup);
  declare_solver_options(*this, setup);
  declare_output_options(*this, setup);
  for (const auto& block : setup.block_boundary) declare_block_options(*this, setup, block.first);
}

const Option* OptionTable::find(std::string_view key) const {
  const auto found = std::ranges::find(options_, key, &Option::key);
  return found == options_.end() ? nullptr : &*found;
}

const Option& OptionTable::at(std::string_view key) {
  if (const auto block = block_named_by(key); block && !setup_.block_boundary.contains(*block))
    declare_block_options(*this, setup_, *block);
  if (const Option* option = find(key)) return *option;
  const std::optional<std::string> meant = key_meant_by(key, options_);
  throw InputError("unknown key '{}'; {}", excerpt(key),
                   meant ? fmt::format("the nearest is '{}'", *meant) : "'steadfast options' lists the keys");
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
  OptionTable default_table(defaults);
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
  if (flow.reynolds && !flow.model->viscous && !flow.model_is_given) {
    throw InputError(
        "flow.reynolds is given, but flow.model is not: choose laminar, spalart-allmaras or sst, or euler to ignore "
        "viscosity");
  }
  if (flow.transition == Transition::free && !flow.solved_model()->predicts_transition) {
    throw InputError("flow.transition: free transition is a part of flow.model spalart-allmaras, and flow.model is {}",
                     flow.model->name);
  }
  if (flow.transition != Transition::free && (flow.trips.upper || flow.trips.lower)) {
    throw InputError(
        "transition.{}: a trip ends a laminar layer, so it needs flow.transition free with "
        "flow.model spalart-allmaras",
        flow.trips.upper ? "upper" : "lower");
  }
}

}  // namespace steadfast
