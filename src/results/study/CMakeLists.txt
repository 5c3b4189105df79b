mnm_library(study_result PUBLIC mnm::model_page mnm::study)
