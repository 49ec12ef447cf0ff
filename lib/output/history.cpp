#include "output/history.hpp"

#include <fcntl.h>
#include <fmt/compile.h>

#include <cmath>
#include <fstream>
#include <utility>

#include "core/text.hpp"

namespace steadfast {
namespace {

constexpr std::string_view header = "level,iteration,seconds,residual,cl,cd";
constexpr std::string_view time_column = ",time";

}  // namespace

History::History(std::filesystem::path path, bool extend, bool has_times)
    : path_(std::move(path)), has_times_(has_times) {
  if (extend) read_end();
  if (kept_bytes_ == 0) pending_.insert(0, fmt::format("{}{}\n", header, has_times_ ? time_column : ""));
}

/// The rows of a file that lacks the column of times are written again, with that column empty.
void History::read_end() {
  std::ifstream stream(path_, std::ios::binary);
  std::string line;
  if (!std::getline(stream, line) || stream.eof() || !line.starts_with(header)) return;
  const std::string_view more_columns = trimmed(std::string_view(line).substr(header.size()));
  if (!more_columns.empty() && more_columns != time_column) return;
  const bool is_widened = has_times_ && more_columns.empty();
  has_times_ = has_times_ || !more_columns.empty();
  std::size_t bytes = line.size() + 1;
  while (std::getline(stream, line) && !stream.eof()) {
    bytes += line.size() + 1;
    if (is_widened) pending_ += fmt::format("{},\n", trimmed(line));
    const auto fields = split(line, ',');
    if (fields.size() < 3) continue;
    if (fields[0] == "0") last_iteration_ = std::lround(to_number(fields[1]).value_or(0));
    earlier_seconds_ = to_number(fields[2]).value_or(earlier_seconds_);
    if (fields.size() == 7) earlier_time_ = to_number(fields[6]).value_or(0);
  }
  if (!is_widened) kept_bytes_ = bytes;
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
  if (!std::isfinite(step.residual + step.forces.cl + step.forces.cd)) return;
  const double microseconds = std::round(1e6 * (earlier_seconds_ + seconds));
  fmt::format_to(std::back_inserter(pending_), FMT_COMPILE("{},{},{},{},{},{}"), step.level, iteration,
                 microseconds / 1e6, step.residual, step.forces.cl, step.forces.cd);
  if (has_times_) pending_ += step.time ? fmt::format(",{:.12g}", earlier_time_ + *step.time) : ",";
  pending_ += '\n';
}

void History::take_back() const noexcept {
  std::error_code ignored;
  if (kept_bytes_ > 0) std::filesystem::resize_file(path_, kept_bytes_, ignored);
}

void History::flush() {
  if (!file_) {
    if (kept_bytes_ > 0) {
      std::filesystem::resize_file(path_, kept_bytes_);
    } else {
      std::filesystem::remove(path_);  // ext4 waits for the disk when a file is truncated and written again
    }
    file_.emplace(path_, O_APPEND);
  }
  file_->write(std::exchange(pending_, {}));
}

}  // namespace steadfast
