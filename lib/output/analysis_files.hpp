#pragma once

#include <filesystem>

#include "analysis/adjoint.hpp"
#include "analysis/stability/stability.hpp"
#include "output/own_files.hpp"
#include "output/summary.hpp"

// An analysis of a run writes NAME.json, and its arrays as NAME.h5. None of these communicates.
namespace steadfast {

/// By the name of each coefficient.
using Gradients = std::vector<std::pair<std::string, ForceGradient>>;

void require_replaceable_analysis(const std::filesystem::path& directory, const std::string& name,
                                  const Inputs& inputs);

/// Into the directory of the run.
void write_gradients(const Summary& run, const Gradients& gradients);

/// The same. The shapes of the modes must be `whole_field`s.
void write_spectrum(const Summary& run, const Spectrum& spectrum);

/// Removes the analyses in a directory that are not of this run's flow.
void remove_other_analyses(const std::filesystem::path& directory, const Summary& run, const Inputs& inputs);

}  // namespace steadfast
