#pragma once

// What a short run would otherwise spend most of its time on. No setting here overrides one of the user's.
namespace steadfast {

/// Spares a process that was started directly Open MPI's search for networks and devices. Call before MPI_Init.
void shorten_mpi_start();

/// The ranks fill the cores, so each gets one BLAS thread.
void use_one_blas_thread();

/// Makes the heap keep what is freed, and take its memory in huge pages.
void avoid_page_faults();

}  // namespace steadfast
