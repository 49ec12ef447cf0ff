#include "analysis/stability/stability.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/collective.hpp"
#include "discrete/state/flow_field.hpp"

namespace steadfast {
namespace {

// Frequencies in the flow's speed over the chord. Each shift serves a decade, and the lowest all below it too.
constexpr double lowest_shift = 0.1;
constexpr double least_cover = 30;
constexpr double largest_cover = 3000;
constexpr double band_reach = 3.5;  // from the shift, either way, so that the bands overlap

/// A wake sheds at about this many times the speed over the mean thickness of its backflow.
constexpr double shedding = 0.7, shedding_margin = 2.1;
/// In chords. Less is found at many a sharp corner, and ahead of the stagnation point of a lifting section.
constexpr double least_backflow = 0.01;

/// A closed domain keeps its mass, which makes an eigenvalue of 0 that is no instability.
constexpr double slowest_closed_mode = 1e-6;

void scale(std::array<FlowField, 2>& shape, std::complex<double> factor) {
  for (auto& [name, real] : shape[0].variables) {
    std::vector<double>& imaginary = shape[1].variables.at(name);
    for (std::size_t k = 0; k < real.size(); ++k) {
      const std::complex<double> scaled = factor * std::complex(real[k], imaginary[k]);
      std::tie(real[k], imaginary[k]) = std::pair(scaled.real(), scaled.imag());
    }
  }
}

std::complex<double> largest_velocity(MPI_Comm comm, const std::array<FlowField, 2>& shape) {
  const auto modulus = [](std::complex<double> value) { return std::abs(value); };
  std::complex<double> largest = 0;
  for (const char* name : {"u", "v"}) {
    const std::vector<double>& real = shape[0].variables.at(name);
    const std::vector<double>& imaginary = shape[1].variables.at(name);
    for (std::size_t k = 0; k < real.size(); ++k)
      largest = std::ranges::max(largest, {real[k], imaginary[k]}, {}, modulus);
  }
  return std::ranges::max(gathered(comm, std::vector{largest}), {}, modulus);
}

}  // namespace

Stability::Stability(Problem& problem, const StabilitySettings& settings, double chord)
    : problem_(problem),
      settings_(settings),
      length_(problem.equations().definition().reference.size()),
      chord_(chord),
      base_omega_(length_ / chord * problem.equations().stream().constants.flow_speed /
                  problem.equations().stream().constants.speed),
      resolvent_(problem, length_ / problem.equations().stream().constants.speed) {}

double Stability::shedding_omega(const Backflow& backflow) const {
  return backflow.length > least_backflow * chord_ ? base_omega_ * shedding * chord_ / backflow.thickness : 0;
}

/// The variables that users read are differenced along each part.
std::array<FlowField, 2> Stability::fields_of(const Eigenpair& mode) const {
  double largest = 0;
  for (const OwnedVec& part : mode.shape) {
    double norm = 0;
    check(VecNorm(part, NORM_INFINITY, &norm));
    largest = std::max(largest, norm);
  }
  std::array<FlowField, 2> shape;
  for (std::size_t part = 0; part < 2; ++part) {
    const auto disturbed = [&](double step) {
      const OwnedVec state = duplicate(problem_.state);
      std::ranges::transform(Reading(problem_.state), Reading(mode.shape[part]), Writing(state).begin(),
                             [&](double q, double change) { return q + step * change; });
      return field_of(problem_.residual, state);
    };
    shape[part] = disturbed(1e-6 / largest);
    for (const auto& [name, low] : disturbed(-1e-6 / largest).variables) {
      std::vector<double>& high = shape[part].variables.at(name);
      std::ranges::transform(high, low, high.begin(), std::minus());
    }
  }
  scale(shape, 1.0 / largest_velocity(problem_.layout.comm, shape));
  return shape;
}

Spectrum Stability::search(const Backflow& backflow, Observer& observer) {
  const double wanted = settings_.max_omega.value_or(
      std::clamp(shedding_margin * shedding_omega(backflow), base_omega_ * least_cover, base_omega_ * largest_cover));
  Spectrum spectrum;
  Band band{problem_.residual.is_closed() ? slowest_closed_mode * base_omega_ : 0};
  for (double shift = lowest_shift * base_omega_; spectrum.max_omega < wanted; shift *= 10) {
    if (spectrum.max_omega > 0) band.low = shift / band_reach;
    band.high = shift * band_reach;
    resolvent_.factor(shift);
    const BandSearch found =
        search_band(resolvent_, band, settings_.modes, [&] { return observer.reason_to_stop().has_value(); });
    for (const Eigenpair& pair : found.modes) {
      const auto is_same = [&](const Mode& known) {
        return std::abs(std::complex(known.growth, known.omega) - pair.eigenvalue) < 1e-5 * std::abs(pair.eigenvalue);
      };
      if (std::ranges::none_of(spectrum.modes, is_same))
        spectrum.modes.push_back({pair.eigenvalue.real(), std::abs(pair.eigenvalue.imag()), fields_of(pair)});
    }
    if (const std::optional<std::string> reason = observer.reason_to_stop()) {
      spectrum.doubt = "the search was stopped: " + *reason;
      spectrum.is_interrupted = true;
      break;
    }
    if (found.is_weakened && spectrum.doubt.empty()) spectrum.doubt = "the options for SLEPc have weakened the search";
    if (found.next && found.next->real() > 0 && std::ssize(found.modes) < settings_.modes)
      spectrum.doubt = fmt::format("a mode near omega {:.3g} seems to grow at the rate {:.2g}, but did not converge",
                                   std::abs(found.next->imag()), found.next->real());
    spectrum.max_omega = band.high;
    const auto growing =
        std::ranges::count_if(found.modes, [](const Eigenpair& mode) { return mode.eigenvalue.real() > 0; });
    observer.note(fmt::format("omega up to {:.3g}: {} growing, {} decaying", band.high, growing,
                              std::ssize(found.modes) - growing));
  }
  if (spectrum.doubt.empty() && spectrum.max_omega < shedding_omega(backflow)) {
    spectrum.doubt = fmt::format("the search ended at omega {:.3g}, and the separated flow would shed near {:.2g}",
                                 spectrum.max_omega, shedding_omega(backflow));
  }
  const auto is_symmetry = [](const Segment& segment) { return segment.condition->is_symmetry; };
  const bool is_round = problem_.geometry.is_axisymmetric;
  if (spectrum.doubt.empty() && (is_round || std::ranges::any_of(problem_.layout.segments, is_symmetry))) {
    spectrum.doubt = fmt::format("only disturbances that are {} can be searched, and others may grow",
                                 is_round ? "axisymmetric" : "as symmetric as the flow");
  }
  std::ranges::sort(spectrum.modes, std::greater(), &Mode::growth);
  return spectrum;
}

}  // namespace steadfast
