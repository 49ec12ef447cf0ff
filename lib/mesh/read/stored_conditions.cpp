#include "mesh/read/stored_conditions.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/text.hpp"

namespace steadfast {
namespace {

/// Enters a condition for its faces. A connection wins, since files may give a whole side a condition that a cut
/// then interrupts.
void enter(const StoredCondition& stored, const Segment& side, std::vector<const StoredCondition*>& owners) {
  for (int k = stored.begin; k < stored.end; ++k) {
    const StoredCondition*& owner = owners[k];
    if (owner == nullptr || stored.is_connection())
      owner = &stored;
    else if (!owner->is_connection() && owner->condition != stored.condition)
      throw InputError("'{}' and '{}' overlap on {}, at nodes {}:{}", owner->name, stored.name, side_name(side), k + 1,
                       k + 2);
  }
}

/// The condition with the values that its file has for this fluid. Throws InputError if it lacks some that matter.
Segment segment_of(const StoredCondition& stored, const Segment& whole, const FlowSettings& flow) {
  if (stored.given) return *stored.given;
  Segment plain{stored.side, 0, 0, *stored.condition};
  const bool is_gas = flow.fluid == Fluid::compressible;
  if (!stored.values) {
    const auto& valued = plain.condition->valued;
    if (stored.name != valued.name || (plain.condition->is_wall && !(is_gas && flow.model->viscous))) return plain;
    throw InputError("{} on {} stands for values that are not read from the file; give {} as '{}' with them",
                     stored.name, side_name(whole), key_of(whole), valued.wording);
  }
  const auto& [wording, is_of_gas] = *stored.values;
  if (wording == plain.condition->name) return plain;
  const bool has_table = wording.find(" file=") != std::string::npos;
  if (!has_table && is_of_gas == is_gas)
    return parse_side(wording, stored.side, whole.end, flow.fluid).rest.value_or(plain);
  throw InputError("the values of '{}' on {} cannot be used, since {}; give {} in their place", fit_to_show(wording),
                   side_name(whole), has_table ? "the grid does not hold that file" : "they are those of another fluid",
                   key_of(whole));
}

bool are_alike(const StoredCondition& a, const StoredCondition& b) {
  const auto wording = [](const StoredCondition& stored) { return stored.values.value_or(StoredValues{}).wording; };
  // The keys of two merged blocks give one parabola.
  if (a.given && b.given) return a.name != b.name && a.given->values.is_same_parabola(b.given->values);
  return !a.given && !b.given && a.condition == b.condition && wording(a) == wording(b);
}

}  // namespace

std::optional<Condition> condition_in_map(std::string_view name) {
  std::string key = lower_case(name);
  std::ranges::replace(key, '-', '_');
  std::optional<Condition> found;
  std::size_t longest = 0;
  for (const Condition condition : Condition::all())
    for (const std::string_view beginning : split(condition->map_names, ' '))
      if (beginning.size() > longest && key.starts_with(beginning)) {
        longest = beginning.size();
        found = condition;
      }
  return found;
}

std::optional<Condition> condition_in_cgns(std::string_view type) {
  for (const Condition condition : Condition::all())
    if (is_among(type, condition->cgns_names)) return condition;
  return std::nullopt;
}

void store_condition(Block& block, int span, const NodeBox& box, StoredCondition condition) {
  const std::array nodes{block.grid.ni, block.grid.nj};
  std::array<int, 2> low{};
  std::array<int, 2> high{};
  for (int axis = 0; axis < 2; ++axis) {
    const int index = axes_without(span)[axis];
    std::tie(low[axis], high[axis]) = std::minmax(box.first[index], box.last[index]);
    if (low[axis] < 1 || high[axis] > nodes[axis])
      throw InputError("the range {}:{} of '{}' lies outside the grid, whose nodes are 1:{}", low[axis], high[axis],
                       condition.name, nodes[axis]);
  }
  if ((low[0] == high[0]) == (low[1] == high[1])) return;

  const int normal = low[0] == high[0] ? 0 : 1;
  if (low[normal] != 1 && low[normal] != nodes[normal])
    throw InputError("'{}' lies inside the grid, at {} = {}; conditions must lie on its sides", condition.name,
                     "ij"[normal], low[normal]);
  condition.side = all_sides[2 * normal + (low[normal] == 1 ? 0 : 1)];
  condition.begin = low[1 - normal] - 1;
  condition.end = high[1 - normal] - 1;
  block.conditions.push_back(std::move(condition));
}

SideConditions stored_side(const std::vector<StoredCondition>& conditions, const Segment& side,
                           const FlowSettings& flow) {
  std::vector<const StoredCondition*> owners(side.end);
  for (const StoredCondition& stored : conditions)
    if (stored.side == side.side) enter(stored, side, owners);

  SideConditions result;
  for (int k = 0; k < side.end; ++k) {
    const StoredCondition* owner = owners[k];
    if (owner == nullptr) continue;
    if (!owner->condition)
      throw InputError("{} has the condition '{}', which is not supported; give {} in its place", side_name(side),
                       owner->name, key_of(side));
    const StoredCondition* before = k > 0 ? owners[k - 1] : nullptr;
    if (owner != before) {
      Segment segment = segment_of(*owner, side, flow);
      segment.begin = k;
      if (before == nullptr || !are_alike(*before, *owner)) result.ranged.push_back(segment);
    }
    result.ranged.back().end = k + 1;
  }
  return result;
}

}  // namespace steadfast
