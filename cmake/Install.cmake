# The program looks for the Python package in ../share/steadfast, and the scripts there look for the program in
# ../../bin. Those two directories are therefore fixed, and the prefix as a whole can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

install(TARGETS steadfast RUNTIME DESTINATION bin)
install(DIRECTORY options meshes DESTINATION share/steadfast)
install(DIRECTORY scripts/paper_claims DESTINATION share/steadfast FILES_MATCHING PATTERN *.py PATTERN __pycache__ EXCLUDE)
install(FILES scripts/own_package.py DESTINATION share/steadfast)
install(PROGRAMS scripts/plot.py scripts/cold_starts.py scripts/convergence_study.py scripts/papers.py
                 scripts/timing.py scripts/transition_sections.py scripts/verification.py
                 scripts/error_bars.py scripts/verification_blocks.py scripts/verification_models.py scripts/slurm-job.sh DESTINATION share/steadfast)
install(FILES README.md LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} OPTIONAL)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES packaging/steadfast.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME steadfast)

install(CODE "set(program \"$<TARGET_FILE:steadfast>\")
              set(manual \"${PROJECT_BINARY_DIR}/steadfast.1\")
              set(version ${PROJECT_VERSION})")
install(SCRIPT packaging/WriteManual.cmake)
install(FILES ${PROJECT_BINARY_DIR}/steadfast.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/steadfast)
install(TARGETS steadfast_library EXPORT steadfast INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY lib/api/steadfast DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT steadfast NAMESPACE steadfast:: FILE steadfastTargets.cmake DESTINATION ${config_folder})
string(REGEX MATCH "^[0-9]+[.][0-9]+" petsc_release "${PETSC_VERSION}")
configure_file(packaging/steadfastConfig.cmake.in steadfastConfig.cmake @ONLY)
write_basic_package_version_file(steadfastConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/steadfastConfig.cmake ${PROJECT_BINARY_DIR}/steadfastConfigVersion.cmake
              cmake/Dependencies.cmake cmake/OneStack.cmake DESTINATION ${config_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The steadfast authors")
set(CPACK_PACKAGE_DESCRIPTION "Solves the Euler, laminar and Spalart-Allmaras equations, compressible or not,
by implicit methods on any number of MPI ranks, and plots the results.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libopenblas0, openmpi-bin, python3, python3-h5py, python3-matplotlib, python3-numpy, python3-scipy")
if(steadfast_has_python)  # the extension is for one release of Python
  math(EXPR next_minor "${Python_VERSION_MINOR} + 1")
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", python3 (>= 3.${Python_VERSION_MINOR}~), python3 (<< 3.${next_minor})")
endif()
# These compile the Python package, and remove the compiled files again, which dpkg would leave behind.
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/packaging/postinst ${PROJECT_SOURCE_DIR}/packaging/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
string(JOIN ", " CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion cmake g++ pkg-config libboost-program-options-dev
       libcgns-dev libfmt-dev libhdf5-openmpi-dev libicu-dev liblapacke-dev libopenblas-dev libpetsc-real-dev
       libslepc-real-dev libxxhash-dev nlohmann-json3-dev python3-mpi4py zlib1g-dev)
set(CPACK_STEADFAST_PORTABLE ${STEADFAST_PORTABLE})
set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_SOURCE_DIR}/packaging/RequirePortable.cmake)
include(CPack)
