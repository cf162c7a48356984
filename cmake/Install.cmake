# `cmake --install`, the package for find_package(wavetex), and the .deb or the zip that CPack builds.

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder ${CMAKE_INSTALL_LIBDIR}/cmake/wavetex)
install(TARGETS wavetex_codecs EXPORT wavetex COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY codecs/include/wavetex TYPE INCLUDE COMPONENT library)
install(EXPORT wavetex NAMESPACE wavetex:: FILE wavetexTargets.cmake DESTINATION ${config_folder} COMPONENT library)
write_basic_package_version_file(wavetexConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/wavetexConfig.cmake cmake/CodecDependencies.cmake ${PROJECT_BINARY_DIR}/wavetexConfigVersion.cmake
  DESTINATION ${config_folder} COMPONENT library)

if(NOT WAVETEX_APP)
  return()
endif()
install(TARGETS wavetex COMPONENT program)
install(FILES README.md LICENSE packaging/NOTICE TYPE DOC COMPONENT program)
install(DIRECTORY docs TYPE DOC COMPONENT program)
set(CPACK_STRIP_FILES ON)

if(WIN32)
  set(WAVETEX_LIBRARIES "" CACHE PATH "What scripts/windows-libraries.sh built, to go into the zip")
  if(WAVETEX_LIBRARIES)
    file(GLOB dlls ${WAVETEX_LIBRARIES}/bin/*.dll)
    install(FILES ${dlls} TYPE BIN COMPONENT program)
    install(DIRECTORY ${WAVETEX_LIBRARIES}/licences TYPE DOC COMPONENT program)
  endif()
  set(CPACK_GENERATOR ZIP)
  include(CPack)
  return()
endif()

install(FILES packaging/wavetex.desktop DESTINATION ${CMAKE_INSTALL_DATADIR}/applications COMPONENT program)
install(FILES packaging/wavetex.svg DESTINATION ${CMAKE_INSTALL_DATADIR}/icons/hicolor/scalable/apps COMPONENT program)
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The wavetex project")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# The drivers are loaded at run time, so the scan of the program cannot find them.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libgl1, libegl-mesa0 | libegl-vendor, libgl1-mesa-dri")
# So are libheif's decoders, from Debian 13 on.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libheif-plugin-libde265, libheif-plugin-dav1d")
# What a program that links the static library needs.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libastcenc-dev, libfmt-dev, libhwy-dev, libjpeg-dev, libpng-dev, \
libstb-dev, libtbb-dev, libtiff-dev, libwebp-dev, libxxhash-dev, libzstd-dev, zlib1g-dev, liblcms2-dev, libheif-dev, \
libimath-dev, libopenexr-dev")
include(CPack)
