#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/case.hpp"

namespace steadfast {

/// The name of a case that has no case file.
std::string name_of_grid(const MeshSettings& mesh);

/// The words after a command, sorted by who reads them.
struct Arguments {
  std::vector<std::string> ours;   ///< the case file, and each `--` option as one word "--key=value"
  std::vector<std::string> petsc;  ///< the options with one dash, and their values
};

/// Never throws, so that it can run before MPI has started.
Arguments sort_arguments(const std::vector<std::string>& words);

/// What a command line asks for.
struct Request {
  Case setup;
  std::map<std::string, std::string> extras;  ///< those of the command's own options that were given
};

/// Reads the case file, if one is named, and the `--` options, which win; of a repeated option the last counts.
/// `extras` names the command's own options, such as "levels". Throws InputError. Does not communicate.
Request parse_request(const std::vector<std::string>& words, const std::vector<std::string>& extras = {});

/// The case of a command line: `case_from_words({"--mesh.shape", "bump", "--flow.mach", "0.5"})`.
inline Case case_from_words(const std::vector<std::string>& words) { return parse_request(words).setup; }

}  // namespace steadfast
