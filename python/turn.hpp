#pragma once

#include <unistd.h>

#include <atomic>
#include <mutex>
#include <stdexcept>
#include <thread>

namespace steadfast::python {

/// While it lives, its thread alone may use the library, since PETSc is not safe for threads. It must be made and
/// destroyed without Python's lock.
class Turn {
 public:
  Turn() {
    if (is_inherited()) {
      throw std::runtime_error(
          "this process was forked while another thread was solving, so it cannot solve; make the processes first, or "
          "use the start method 'spawn'");
    }
    mutex.lock();
    if (depth++ == 0) process = getpid();
  }
  Turn(const Turn&) = delete;
  Turn& operator=(const Turn&) = delete;

  /// Python ends a daemon thread that asks for its lock during the exit, in a way that would abort the process.
  ~Turn() {
    if (--depth == 0) process = 0;
    const bool is_outermost = depth == 0;
    mutex.unlock();
    while (is_outermost && is_left_behind()) pause();
  }

  /// Whether the turn is that of a thread which a fork has not copied.
  static bool is_inherited() {
    const pid_t holder = process;
    return holder != 0 && holder != getpid();
  }

  /// Whether another thread has begun to end the interpreter. A solve should then stop.
  static bool is_left_behind() {
    const std::thread::id last = last_thread;
    return last != std::thread::id() && last != std::this_thread::get_id();
  }

  /// Returns once no other thread is in the library. None of them will come back to Python.
  static void end_others() {
    last_thread = std::this_thread::get_id();
    if (!is_inherited()) const Turn awaited;
  }

 private:
  static inline std::recursive_mutex mutex;
  static inline int depth = 0;
  static inline std::atomic<pid_t> process = 0;
  static inline std::atomic<std::thread::id> last_thread;
};

}  // namespace steadfast::python
