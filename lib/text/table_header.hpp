#pragma once

#include <span>

#include "text/table.hpp"

namespace steadfast {

/// Gives a table that has its rows, and a column for each of their numbers, its header and its title. They are found
/// among the lines `above` it. Throws InputError for a layout that cannot be read as rows under names.
void read_header(Table& table, std::span<const TableLine> above, char separator);

}  // namespace steadfast
