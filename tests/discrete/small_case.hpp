#pragma once

#include <iomanip>
#include <random>

#include "config/command_line.hpp"
#include "core/collective.hpp"
#include "discrete/layout/lines.hpp"
#include "mesh/grid_files.hpp"
#include "mesh/sample_grids.hpp"
#include "solve/problem.hpp"

namespace steadfast::sample {

/// A grid with its conditions. If it has several blocks, these are among the options.
struct TestGrid {
  Grid grid;
  SideTexts sides{};
  std::vector<Grid> more_blocks{};

  static TestGrid of(const std::vector<Grid>& blocks) { return {blocks[0], {}, {blocks.begin() + 1, blocks.end()}}; }
};

/// The options that put a condition round the `star`.
inline std::string round_star(int count, const std::string& condition) {
  std::string options;
  for (int block = 1; block <= count; ++block)
    options += fmt::format(R"( --boundary.{0}.imax "{1}" --boundary.{0}.jmax "{1}")", block, condition);
  return options;
}

/// Six by three, with straight sides and nodes that are scattered inside.
inline Grid distorted_box(int ni = 13, int nj = 10) {
  std::mt19937 engine(1);
  std::uniform_real_distribution<double> scatter(-0.22, 0.22);
  return grid_of(ni, nj, [&](int i, int j) {
    const double share = i == 0 || j == 0 || i == ni - 1 || j == nj - 1 ? 0 : 1;
    return Point{6 * (i + share * scatter(engine)) / (ni - 1), 3 * (j + share * scatter(engine)) / (nj - 1)};
  });
}

inline std::vector<std::string> words_of(const std::string& options) {
  std::istringstream text(options);
  std::vector<std::string> words;
  for (std::string word; text >> std::quoted(word);) words.push_back(word);
  return words;
}

/// A problem that keeps its own case alive.
struct KeptCase {
  Case setup;
};
struct TestProblem : KeptCase, Problem {
  TestProblem(MPI_Comm comm, const Case& given, const Domain& domain, const Partition& partition)
      : KeptCase{given}, Problem(comm, setup, Atlas(domain), partition) {}
};

/// The problem on a grid, with the ranks side by side along `split_axis` as far as they fit.
inline TestProblem discretize(const TestGrid& given, const std::string& options, MPI_Comm comm = PETSC_COMM_WORLD,
                              int split_axis = 0) {
  std::vector<Grid> blocks = given.more_blocks;
  blocks.insert(blocks.begin(), given.grid);
  const ScratchFile file(text_of(blocks));
  std::vector<std::string> words = words_of(options);
  words.insert(words.end(), {"--mesh.file", file.path.string(), "--mesh.merge", "false"});
  Case setup = case_from_words(words);
  setup.boundary = given.sides;
  const Domain domain = load_domain(setup);

  const std::vector<int> line_axes = wall_normal_axes(domain);
  if (const Atlas atlas(domain); !is_one_rectangle(atlas))
    return {comm, setup, domain, split_along_lines(atlas, all_nodes(domain), line_axes, size_of(comm))};
  const std::optional<Index> pieces = arrange_ranks(given.grid.cells(), size_of(comm), 1 - split_axis, 2);
  if (!pieces) throw std::runtime_error("too many ranks for this test");
  return {comm, setup, domain, split_evenly(all_nodes(domain)[0], *pieces, line_axes[0])};
}

/// The mean of the corners of an owned cell.
inline Point centre_of(const TestProblem& problem, int cell) {
  std::size_t patch = problem.layout.patches.size() - 1;
  while (problem.layout.patches[patch].first_cell > cell) --patch;
  const Grid& nodes = problem.geometry.nodes[patch];
  const int i = (cell - problem.layout.patches[patch].first_cell) % (nodes.ni - 1);
  const int j = (cell - problem.layout.patches[patch].first_cell) / (nodes.ni - 1);
  return 0.25 * (nodes(i, j) + nodes(i + 1, j) + nodes(i, j + 1) + nodes(i + 1, j + 1));
}

/// Calls visit(place in this rank's part of a vector, cell of the whole grid, unknown).
template <class Visit>
void for_each_unknown(const TestProblem& problem, const Visit& visit) {
  const Layout& layout = problem.layout;
  for (int cell = 0; cell < layout.owned_cells; ++cell) {
    for (int e = 0; e < layout.unknowns; ++e) visit(cell * layout.unknowns + e, layout.cell_of(cell), e);
  }
}

/// Numbers between -1 and 1 without a pattern, which do not depend on the partition.
inline OwnedVec noise(const TestProblem& problem, int seed) {
  OwnedVec vector = problem.layout.make_vector();
  const Writing entries(vector);
  for_each_unknown(problem, [&](int place, const BlockCell& cell, int e) {
    entries[place] = std::sin(square(seed + 1.7 * cell.index[0] + 31.3 * cell.index[1] + 7.9 * e + 0.37 * cell.block));
  });
  return vector;
}

/// The model's variable that an unknown stands for, if a step may raise it by only so much.
inline const TurbulenceVariable* bounded_variable(const TestProblem& problem, int unknown) {
  const int s = unknown - problem.equations().flow_unknowns();
  const auto variables = problem.equations().model()->variables;
  return s >= 0 && std::isfinite(variables[s].rise.absolute) ? &variables[s] : nullptr;
}

/// Noise of which `roughness` changes such a variable by as much as two steps may.
constexpr double roughness = 0.04;
inline OwnedVec suited_noise(const TestProblem& problem, int seed) {
  OwnedVec vector = noise(problem, seed);
  const Writing entries(vector);
  for_each_unknown(problem, [&](int place, const BlockCell& /*cell*/, int e) {
    if (const auto* variable = bounded_variable(problem, e))
      entries[place] *= 2 * variable->rise.absolute * variable->weight / roughness;
  });
  return vector;
}

/// The uniform stream under noise that reaches both signs of nu-tilde, with its logarithms raised until they count.
inline OwnedVec rough_state(const TestProblem& problem) {
  OwnedVec state = problem.residual.uniform_state();
  check(VecAXPY(state, roughness, suited_noise(problem, 1)));
  const Writing entries(state);
  for_each_unknown(problem, [&](int place, const BlockCell& /*cell*/, int e) {
    const auto* variable = bounded_variable(problem, e);
    if (variable != nullptr && variable->is_logarithmic)
      entries[place] += 3 * variable->rise.absolute * variable->weight;
  });
  return state;
}

inline OwnedVec residual_of(TestProblem& problem, Vec state) {
  OwnedVec residual = problem.layout.make_vector();
  problem.residual.evaluate(state, residual);
  return residual;
}

/// Every flux that a fluid has: an upwind one at first order and with every limiter.
inline std::vector<std::string> schemes_of(bool compressible) {
  std::vector<std::string> schemes;
  for (const Flux flux : Flux::all()) {
    if (flux->gas_only && !compressible) continue;
    schemes.push_back(fmt::format(" --scheme.flux {} --scheme.order 1", flux->name));
    for (const Limiter limiter : Limiter::all()) {
      if (flux->upwind)
        schemes.push_back(fmt::format(" --scheme.flux {} --scheme.limiter {}", flux->name, limiter->name));
    }
  }
  return schemes;
}

inline const std::string gas = " --flow.mach 0.6";
inline const std::string liquid = " --flow.fluid incompressible";
inline const std::string euler = " --flow.model euler";
inline const std::string laminar = " --flow.model laminar --flow.reynolds 20";
inline const std::string turbulent = " --flow.model spalart-allmaras --flow.reynolds 300";

/// Every model, at a Reynolds number at which all its terms count.
inline std::vector<std::string> every_model() {
  std::vector<std::string> models;
  for (const Model model : Model::all()) {
    models.push_back(fmt::format(" --flow.model {} --flow.reynolds {}", model->name, model->turbulent() ? 300 : 20));
    if (model->predicts_transition)
      models.back() += " --flow.transition free --transition.intensity 1 --transition.upper 0.6";
  }
  return models;
}

}  // namespace steadfast::sample
