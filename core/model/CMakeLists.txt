arctour_library(model SOURCES naming.cc outline.cc places.cc resumption.cc rules.cc validate.cc
                LINKS absl::status absl::statusor absl::str_format absl::strings)
arctour_test(model SOURCES naming_test.cc resumption_test.cc validate_test.cc LINKS arctour_model)
