# A scheme built outside Seamflow, against an installed copy. docs/plugins.md walks through it.
cmake_minimum_required(VERSION 3.25)
project(CorrectedScheme LANGUAGES CXX)

find_package(Seamflow REQUIRED)
seamflow_add_plugin(corrected corrected.cpp)
