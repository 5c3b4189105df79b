mnm_library(model_page PUBLIC mnm::model_pictures mnm::test_result)
