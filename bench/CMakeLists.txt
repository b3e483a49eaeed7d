# A benchmark leaves itself out if it lacks a library.
add_subdirectory(kernels)
add_subdirectory(papers_lbfgs)
add_subdirectory(papers_rmtr)
add_subdirectory(peers)
add_subdirectory(subproblem)
