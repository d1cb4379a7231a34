# What `cmake --install` and the Debian package hold.
include(GNUInstallDirs)

# The .pc file finds the prefix from its own place, so that `--prefix` may change it at install.
file(RELATIVE_PATH pc_to_prefix /prefix/${CMAKE_INSTALL_LIBDIR}/pkgconfig /prefix)
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
configure_file(packaging/viaduct.pc.in viaduct.pc @ONLY)

set(data ${CMAKE_INSTALL_DATADIR})
install(TARGETS viaduct viaduct_shared)
install(FILES include/viaduct.h TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/viaduct.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
install(FILES packaging/viaduct.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES packaging/completion/viaduct.bash DESTINATION ${data}/bash-completion/completions
        RENAME viaduct)
install(FILES packaging/completion/viaduct.zsh DESTINATION ${data}/zsh/vendor-completions
        RENAME _viaduct)
# The manual links to these by their places in the source tree.
install(FILES README.md LICENSE TYPE DOC)
install(DIRECTORY include TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)
install(DIRECTORY docs examples TYPE DOC)

set(CPACK_PACKAGE_CONTACT "The Viaduct contributors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Infers an inductive invariant from a .tla and its .cfg, proves it for all parameter values,
and writes evidence that TLC, TLAPS and SMT solvers can check.")
include(CPack)
