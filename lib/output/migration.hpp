#pragma once

#include <filesystem>
#include <optional>
#include <string>

namespace steadfast {

/// The releases before 2.0 kept no manifest, so their files are known by their names and by how they begin. Gives the
/// maker for the manifest, or nothing for a file of the user's. `name` is the one that the file has when it is in use.
std::optional<std::string> maker_in_a_release(const std::filesystem::path& file, const std::string& name);

}  // namespace steadfast
