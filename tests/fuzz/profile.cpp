#include <algorithm>
#include <cmath>

#include "fuzz/target.hpp"
#include "mesh/conditions/inflow_table.hpp"

void steadfast::fuzz::try_input(std::string_view bytes) {
  const InflowTable table =
      parse_inflow_table(bytes, {{"speed", &ConditionValues::speed, true}, {"angle", &ConditionValues::angle, false}});
  require(std::ranges::is_sorted(table.stations));
  const ConditionValues first = table.at({table.stations[0], table.stations[0]}, {});
  require(first.speed.value_or(1) > 0 && std::isfinite(first.angle.value_or(0)));
}
