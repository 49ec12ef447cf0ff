#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mesh/domain.hpp"

namespace steadfast {

/// The profile of `inflow file=`: some of a condition's values, at rising stations along x or y.
struct InflowTable {
  using Member = std::optional<double> ConditionValues::*;

  std::string file;  ///< as the user named it
  std::filesystem::path path;
  std::string unit;  ///< of the stations, if the file gives one
  std::string note;  ///< on lines that were left out
  double Point::*axis = &Point::y;
  std::vector<double> stations;
  std::vector<std::pair<Member, std::vector<double>>> columns;

  /// `values`, with the table's interpolated linearly. Beyond its ends they stay as they are there.
  ConditionValues at(Point place, ConditionValues values) const;
};

/// A column that a profile may have.
struct ProfileKey {
  std::string_view name;
  InflowTable::Member member;
  bool positive;
};

bool is_in_table(const Segment& segment, InflowTable::Member value);

/// As one number, or by a column of its table.
inline bool is_given_on(const Segment& segment, InflowTable::Member value) {
  return segment.values.*value || is_in_table(segment, value);
}

/// Reads a table with a header. Throws InputError, naming the line.
InflowTable parse_inflow_table(std::string_view bytes, const std::vector<ProfileKey>& keys);

/// Gives a segment the means of its table. Throws InputError if the table does not reach along it, or
/// seems to be in physical units.
void fit_table(Domain& domain, Segment& segment);

}  // namespace steadfast
