#pragma once

#include "config/command_line.hpp"
#include "core/collective.hpp"

namespace steadfast {

/// As `parse_request`, failing on every rank if it fails on any.
inline Request request_on(MPI_Comm comm, const std::vector<std::string>& words,
                          const std::vector<std::string>& extras = {}) {
  Request request;
  collectively(comm, [&] { request = parse_request(words, extras); });
  return request;
}

}  // namespace steadfast
