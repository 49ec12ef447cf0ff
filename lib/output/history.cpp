#include "output/history.hpp"

#include <fmt/format.h>

#include <cmath>

#include "core/text.hpp"
#include "text/csv.hpp"

namespace steadfast {

History::History(std::string_view earlier, bool has_times) {
  const std::vector<std::string_view> lines = split(earlier, '\n');
  const bool had_times = lines[0].ends_with(",time");
  has_times_ = has_times || had_times;
  lines_ = fmt::format("level,iteration,seconds,residual,cl,cd{}\n", has_times_ ? ",time" : "");
  for (std::size_t k = 1; k + 1 < lines.size(); ++k) {  // the last is empty or unfinished
    lines_.append(lines[k]).append(has_times_ == had_times ? "\n" : ",\n");
    const auto fields = split(lines[k], ',');
    if (fields.size() < 3) continue;
    if (fields[0] == "0") last_iteration_ = std::lround(to_number(fields[1]).value_or(0));
    earlier_seconds_ = to_number(fields[2]).value_or(earlier_seconds_);
    if (had_times) earlier_time_ = to_number(fields.back()).value_or(0);
  }
}

void History::add(const Iteration& step, double seconds) {
  long iteration = step.iteration;
  if (step.level == 0) {
    if (step.iteration == 0 && last_iteration_) {
      earlier_iterations_ = *last_iteration_;
      return;
    }
    last_iteration_ = iteration += earlier_iterations_;
  }
  if (!std::isfinite(step.residual + step.forces.cl() + step.forces.cd())) return;
  std::vector<CsvField> row{1.0 * step.level, 1.0 * iteration,  std::round(1e6 * (earlier_seconds_ + seconds)) / 1e6,
                            step.residual,    step.forces.cl(), step.forces.cd()};
  if (has_times_)
    row.emplace_back(to_number(fmt::format("{:.12g}", earlier_time_ + step.time.value_or(NAN))).value_or(NAN));
  lines_ += csv_line(row);
}

}  // namespace steadfast
