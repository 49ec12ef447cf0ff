#pragma once

#include <utility>
#include <vector>

namespace steadfast {

/// The ranks fill the cores, so while this object lives OpenBLAS and OpenMP have one thread, unless the environment
/// chooses their number.
class OneBlasThread {
 public:
  OneBlasThread();
  OneBlasThread(const OneBlasThread&) = delete;
  OneBlasThread& operator=(const OneBlasThread&) = delete;
  ~OneBlasThread();

 private:
  using Setter = void (*)(int);
  std::vector<std::pair<Setter, int>> earlier_;
};

}  // namespace steadfast
