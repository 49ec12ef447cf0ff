#pragma once

#include "analysis/adjoint.hpp"
#include "analysis/stability/stability.hpp"
#include "output/manifest.hpp"

// An analysis of a run writes NAME.json, and its arrays as NAME.h5. None of these communicates.
namespace steadfast {

/// By the name of each functional.
using Gradients = std::vector<std::pair<std::string, ForceGradient>>;

/// `blocks` are the cells of each.
void write_gradients(Manifest& files, const std::vector<Extent>& blocks, const Gradients& gradients);

/// The shapes of the modes must be `whole_field`s.
void write_spectrum(Manifest& files, const std::vector<Extent>& blocks, const Spectrum& spectrum);

/// Whether a stability.json says that its flow is stable, or that it is not.
bool has_verdict(const std::filesystem::path& file);

}  // namespace steadfast
