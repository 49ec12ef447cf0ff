# Run while installing: writes the manual page, with the keys as the program itself lists them.
execute_process(COMMAND "${program}" options OUTPUT_VARIABLE keys COMMAND_ERROR_IS_FATAL ANY)
string(REPLACE "\\" "\\e" keys "\n${keys}")
string(REGEX REPLACE "\n+(\\[[a-z-]+\\])\n" "\n.SS \\1\n" keys "${keys}")
string(REGEX REPLACE "\n  (--[^ \n]+)" "\n.TP\n\\\\fB\\1\\\\fR" keys "${keys}")
string(REGEX REPLACE "\n +" "\n\\\\&" keys "${keys}")
string(REPLACE "-" "\\-" keys "${keys}")
string(STRIP "${keys}" keys)
configure_file("${CMAKE_CURRENT_LIST_DIR}/steadfast.1.in" "${manual}" @ONLY)
