# The Python package is a component of its own, since that is all that pip installs. It goes where Python looks under
# the prefix, which is known only when installing: Debian's Python has other folders for /usr and /usr/local.
execute_process(COMMAND ${steadfast_python} -c "import sys; print('%d.%d' % sys.version_info[:2], end='')"
                OUTPUT_VARIABLE python_release ERROR_QUIET)
if(NOT python_release)
  set(python_release 3)
endif()
set(python_folder "lib/python${python_release}/site-packages")
set(choice "set(python_folder ${python_folder})")
if(SKBUILD)
  set(choice "set(python_folder .)")
elseif(steadfast_python STREQUAL "/usr/bin/python3" AND EXISTS /usr/lib/python3/dist-packages)
  string(APPEND choice "
    if(CMAKE_INSTALL_PREFIX STREQUAL /usr)
      set(python_folder lib/python3/dist-packages)
    elseif(CMAKE_INSTALL_PREFIX STREQUAL /usr/local)
      set(python_folder lib/python${python_release}/dist-packages)
    endif()")
endif()
install(CODE "${choice}" ALL_COMPONENTS)

install(DIRECTORY python/steadfast DESTINATION "\${python_folder}" COMPONENT python PATTERN __pycache__ EXCLUDE)
install(TARGETS steadfast_files LIBRARY DESTINATION "\${python_folder}/steadfast" COMPONENT python)
if(steadfast_has_python)
  install(TARGETS steadfast_python LIBRARY DESTINATION "\${python_folder}/steadfast" COMPONENT python OPTIONAL)
endif()

# The scripts find the package by this link, whichever Python runs them.
install(CODE "file(MAKE_DIRECTORY \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/share/steadfast\")
              file(CREATE_LINK ../../\${python_folder}/steadfast
                   \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/share/steadfast/package\" SYMBOLIC)
              list(APPEND CMAKE_INSTALL_MANIFEST_FILES \"\${CMAKE_INSTALL_PREFIX}/share/steadfast/package\")")
