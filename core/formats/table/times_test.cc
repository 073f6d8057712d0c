#include "core/formats/table/times.h"

#include <gtest/gtest.h>

namespace arctour::formats {
namespace {

TEST(Times, ClockTimesAreSecondsSinceMidnight) {
  for (const char* cell :
       {"20:30", "20:30:00", "20:30:00.000", "8:30 PM", "8:30pm", "08:30:00 p.m.", "8:30\u202FPM",
        "8.30 pm", "20h30", "20.30 Uhr", "20:30 h", "0 days 20:30:00", "2031-01-05 20:30",
        "2031-01-05T20:30:00+01:00", "2031-01-05T20:30:00Z", "1/5/31 8:30 PM", "05.01.2031, 20:30",
        "Jan 5, 2031 8:30 PM", "5-Jan-31 20:30"}) {
    EXPECT_EQ(ParseClockTime(cell).value_or(ClockTime()).seconds, 73'800) << cell;
  }
  EXPECT_EQ(ParseClockTime("12:30 AM")->seconds, 1800);
  EXPECT_EQ(ParseClockTime("12 pm")->seconds, 43'200);
  EXPECT_EQ(ParseClockTime("26:00")->seconds, 93'600);
  EXPECT_EQ(ParseClockTime("1 day, 2:00:00")->seconds, 93'600);
}

TEST(Times, WhatIsNotQuiteATimeIsNone) {
  for (const char* cell : {"", "830", "8.30", "8:3", "8:60", "8:300", "13:00 PM", "09:00-11:00",
                           "9-11 am", "-8:30", "8.30 - 11:00", "by 8:30", "8:30 CET",
                           "2031-02-30 08:30", "2031-01-05", "8:30:", "8:30 ½"}) {
    EXPECT_FALSE(ParseClockTime(cell)) << cell;
  }
}

TEST(Times, ASpanHasAUnit) {
  for (const char* cell : {"90 min", "90m", "1,5 h", "1 h 30 min", "1h30", "5400s", "PT1H30M",
                           "1:30", "1:30:00", "1:30:00 AM", "1899-12-30 1:30:00", "90 min."}) {
    EXPECT_EQ(ParseTimeSpan(cell).value_or(TimeSpan()).seconds, 5400) << cell;
  }
  for (const char* cell : {"90", "min", "5 km", "5-10 min", "5 min 1 h", "2031-01-05 1:30"})
    EXPECT_FALSE(ParseTimeSpan(cell)) << cell;
  EXPECT_EQ(UnitOfName("Service (min)"), 60);
  EXPECT_EQ(UnitOfName("min_cost"), 0);
}

}  // namespace
}  // namespace arctour::formats
