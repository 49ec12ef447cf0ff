#pragma once

#include "accelerate/equations.hpp"
#include "physics/fluid/fluids.hpp"

namespace steadfast {

/// Variables of a gas that follow its stream: entropy, the velocities along and across the stream, and pressure. As
/// characteristic variables, the two acoustic waves along the stream take the places of its speed and the pressure.
/// They are d(rho) - dp/a^2, rho d(speed), rho d(velocity across) and dp/a^2. A model's variables stay as they are.
class GasVariables : public Variables {
 public:
  GasVariables(int unknowns, bool characteristic) : unknowns_(unknowns), characteristic_(characteristic) {}

  void linearise(Vec state) override {
    const Reading q(state);
    cells_.resize(q.size() / unknowns_);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const State<double> w = Compressible::primitive(&q[cell * unknowns_]);
      const double speed = std::sqrt(w.u * w.u + w.v * w.v);
      cells_[cell] = {speed > 0 ? w.u / speed : 1, speed > 0 ? w.v / speed : 0, speed, Compressible::temperature(w)};
    }
  }

  void from_unknowns(Vec change) const override {
    const Writing entries(change);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const auto [cosine, sine, speed, sound_squared] = cells_[cell];
      double* d = &entries[cell * unknowns_];
      const double momentum = d[1] * cosine + d[2] * sine;
      const double pressure = gamma_less_one * (d[3] - speed * (momentum - 0.5 * speed * d[0])) / sound_squared;
      const double along = momentum - speed * d[0];
      const double wave = characteristic_ ? along / std::sqrt(sound_squared) : 0;
      d[0] -= pressure;
      d[2] = d[2] * cosine - d[1] * sine;
      d[1] = characteristic_ ? pressure + wave : along;
      d[3] = pressure - wave;
    }
  }

  void to_unknowns(Vec change) const override {
    const Writing entries(change);
    for (std::size_t cell = 0; cell < cells_.size(); ++cell) {
      const auto [cosine, sine, speed, sound_squared] = cells_[cell];
      double* d = &entries[cell * unknowns_];
      const double pressure = characteristic_ ? 0.5 * (d[1] + d[3]) : d[3];
      const double along = characteristic_ ? 0.5 * (d[1] - d[3]) * std::sqrt(sound_squared) : d[1];
      const double across = d[2];
      d[0] += pressure;
      const double momentum = along + speed * d[0];
      d[1] = momentum * cosine - across * sine;
      d[2] = momentum * sine + across * cosine;
      d[3] = pressure * sound_squared * (1 / gamma_less_one) + speed * (momentum - 0.5 * speed * d[0]);
    }
  }

 private:
  static constexpr double gamma_less_one = Compressible::gamma - 1;

  struct Local {
    double cosine, sine, speed;  ///< of the velocity
    double sound_squared;
  };

  int unknowns_;
  bool characteristic_;
  std::vector<Local> cells_;
};

}  // namespace steadfast
