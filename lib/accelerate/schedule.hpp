#pragma once

#include <deque>
#include <optional>

namespace steadfast {

/// How readily a schedule extrapolates.
struct Backoff {
  double first_caution = 4;  ///< the first period, over the shortest that the cost allows
  double least_return = 2;   ///< an extrapolation pays if it gains this many times as much as steps of the same cost
  /// None pays while, over so many periods, the march keeps less than this share of their gains.
  int periods_to_go_round = 8;
  double least_kept = 0.3;
};

/// The number of steps between extrapolations. It is decided from residuals and operation counts alone.
class Schedule {
 public:
  /// Without a `period` it follows the rate of convergence. `cost` is that of an extrapolation, in steps.
  Schedule(std::optional<int> period, int shortest, double cost, Backoff backoff = {});

  int period() const { return period_; }

  /// Ends a period: the residual's norm was `before` after its steps, and is `after` after the extrapolation.
  void conclude(double before, double after, double cost);

 private:
  /// The steps in which the norm has lately fallen by the factor e; infinite if it has not fallen.
  double time_constant() const;
  bool is_going_round() const;
  void choose(double cost);

  struct Record {
    long step;
    double norm;
    double gain;  ///< the logarithm of the fall that the extrapolation made
  };

  std::optional<int> given_;
  int shortest_;
  Backoff backoff_;
  int period_ = 0;
  double caution_ = 1;  ///< lengthens the period while extrapolations do not pay
  long steps_ = 0;
  std::deque<Record> recent_;
};

}  // namespace steadfast
