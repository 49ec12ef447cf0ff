#pragma once

// What a short run would otherwise spend most of its time on. No setting here overrides one of the user's.
namespace steadfast {

/// MKL reads its number of threads from the environment when it is first called. `OneBlasThread` serves the others.
void use_one_mkl_thread();

/// Makes the heap keep what is freed, and take its memory in huge pages.
void avoid_page_faults();

}  // namespace steadfast
