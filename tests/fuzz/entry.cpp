#include "fuzz/target.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    steadfast::fuzz::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const steadfast::InputError& error) {
    steadfast::fuzz::require(*error.what() != '\0');
  }
  return 0;
}
