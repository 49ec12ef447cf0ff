#pragma once

#include <string_view>

namespace steadfast {

/// A build without the CGNS library leaves out the sources named cgns*.cpp, so call them under `if constexpr`.
#ifdef STEADFAST_WITHOUT_CGNS
inline constexpr bool has_cgns = false;
#else
inline constexpr bool has_cgns = true;
#endif

inline constexpr std::string_view built_without_cgns = "this steadfast was built without the CGNS library";

}  // namespace steadfast
