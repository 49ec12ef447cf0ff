#include "study/optimization.hpp"

#include "config/command_line.hpp"
#include "config/table.hpp"
#include "core/collective.hpp"
#include "core/text.hpp"
#include "output/earlier_results.hpp"
#include "output/result_files.hpp"
#include "run/case_identity.hpp"

namespace steadfast {
namespace {

Case case_to_optimize(const std::vector<std::string>& words) {
  Case setup = case_from_words(words);
  if (setup.mesh.airfoil.empty())
    throw InputError(
        "optimize changes a section and meshes it anew, so it needs mesh.airfoil; `steadfast gradient` works on any "
        "grid");
  if (setup.time.step) throw InputError("the command optimize is about steady states: leave out time.step");
  if (setup.solver.accuracy)
    throw InputError("optimize needs grids that follow the design smoothly: leave out solver.accuracy");
  if (setup.flow.is_axisymmetric()) throw InputError("optimize needs a planar flow.geometry");
  return setup;
}

std::string identity_of_optimization(Case setup) {
  std::string text = CaseIdentity().of(setup);
  const OptionTable table(setup);
  for (const Option& option : table.options()) {
    if (option.key.starts_with("optimize.") && option.role != Role::limit) text += '\n' + to_text(option.value());
  }
  return digest_of(text);
}

}  // namespace

Optimization::Optimization(MPI_Comm comm, const std::vector<std::string>& words)
    : comm_(comm),
      petsc_words_(sort_arguments(words).petsc),
      setup_(case_to_optimize(words)),
      section_(load_section("mesh.airfoil", setup_.mesh.airfoil, edge_for(setup_.mesh, setup_.flow))),
      fingerprint_(identity_of_optimization(setup_)),
      directory_(comm, setup_.output.directory, inputs_of(setup_)) {
  on_root(comm, [&] {
    for (const char* name : {"optimize.json", "optimize.csv", "optimized.dat"})
      directory_.files()->require_replaceable(name);
    store_.emplace(directory_.files(), "optimize");
  });
}

std::vector<Point> Optimization::points() const {
  constexpr int intervals = 100;  // on each side
  const double front = section_.symmetric() ? section_.perimeter() / 2 : section_.farthest({-1, 0});
  std::vector<Point> points;
  for (int k = intervals; k >= -intervals; --k) {
    const double share = square(std::sin(std::numbers::pi / 2 * k / intervals));
    points.push_back(section_(std::lerp(front, k > 0 ? section_.perimeter() : 0, share)));
  }
  return points;
}

std::map<std::string, std::string> Optimization::options() const {
  const auto defaults = option_values({});
  std::map<std::string, std::string> options;
  for (const auto& option : option_values(setup_)) {
    const bool is_given =
        std::ranges::count(defaults, option) == 0 || (option.first == "flow.model" && setup_.flow.model_is_given);
    if (is_given || option.first.starts_with("optimize.")) options[option.first] = to_text(option.second);
  }
  for (auto word = petsc_words_.begin(); word != petsc_words_.end(); ++word) {
    std::string& value = options[*word];
    if (word + 1 != petsc_words_.end() && (!word[1].starts_with('-') || to_number(word[1]))) value = *++word;
  }
  return options;
}

std::string Optimization::earlier_state() const { return broadcast(comm_, content_of(directory_ / "optimize.json")); }

std::string Optimization::earlier_designs() {
  std::string lines;
  on_root(comm_, [&] {
    for (const auto& [design, place] : store_->earlier()) {
      if (design.starts_with(fingerprint_)) lines += store_->line_at(place) + '\n';
    }
  });
  return broadcast(comm_, lines);
}

void Optimization::require_replaceable_run(const std::string& folder) const {
  Case run = setup_;
  run.output.directory /= folder;
  on_root(comm_, [&] { require_replaceable_results(run, run.solver.start); });
}

void Optimization::remove_run(const std::string& folder) const {
  on_root(comm_, [&] { remove_results(directory_ / folder, inputs_of(setup_)); });
}

void Optimization::add_design(const std::string& line) {
  on_root(comm_, [&] { store_->add(line); });
}

void Optimization::write(const std::string& best_section, const std::vector<std::vector<CsvField>>& table,
                         const std::string& state) const {
  on_root(comm_, [&] {
    std::string lines;
    for (const std::vector<CsvField>& row : table) lines += csv_line(row);
    std::array<Draft, 3> drafts{Draft(directory_ / "optimized.dat", best_section),
                                Draft(directory_ / "optimize.csv", lines), Draft(directory_ / "optimize.json", state)};
    for (Draft& draft : drafts) directory_.files()->commit(draft);
  });
}

}  // namespace steadfast
