add_subdirectory(shared)
add_subdirectory(model)
add_subdirectory(bootstrap)
add_subdirectory(test)
# A model is shown together with its bootstraps and tests.
add_subdirectory(model/pictures)
add_subdirectory(model/page)
add_subdirectory(series)
add_subdirectory(compare)
add_subdirectory(study)

mnm_library(results PUBLIC mnm::model_page mnm::series_result mnm::compare_result mnm::study_result)
