if(CPACK_GENERATOR STREQUAL "DEB" AND NOT CPACK_STEADFAST_PORTABLE)
  message(FATAL_ERROR "This build runs only on processors like this one. Make the package with scripts/package.sh, "
                      "or configure with -DSTEADFAST_PORTABLE=ON.")
endif()
