#include "platform/blas_threads.hpp"

#include <dlfcn.h>

#include <cstdlib>
#include <string_view>

namespace steadfast {

OneBlasThread::OneBlasThread() {
  if (std::getenv("OMP_NUM_THREADS") != nullptr) return;
  // An OpenBLAS that is built on OpenMP, as conda-forge's is, ignores its own variable and would take every core.
  const char* chosen = std::getenv("OPENBLAS_NUM_THREADS");
  if (chosen != nullptr && std::string_view(chosen) != "1") return;
  for (const auto& [getter, setter] : {std::pair{"openblas_get_num_threads", "openblas_set_num_threads"},
                                       {"omp_get_max_threads", "omp_set_num_threads"}}) {
    const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, getter));
    const auto set = reinterpret_cast<Setter>(dlsym(RTLD_DEFAULT, setter));
    if (get != nullptr && set != nullptr) earlier_.emplace_back(set, get());
  }
  for (const auto& [set, threads] : earlier_) set(1);
}

OneBlasThread::~OneBlasThread() {
  for (const auto& [set, threads] : earlier_) set(threads);
}

}  // namespace steadfast
