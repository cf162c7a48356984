include(${CMAKE_CURRENT_LIST_DIR}/CodecDependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/wavetexTargets.cmake)
