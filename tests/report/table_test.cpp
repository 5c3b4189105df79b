#include "report/table.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "report/json.hpp"
#include "report/manuscript.hpp"

namespace mnm {
namespace {

TEST(Table, AlignsByWidthOnScreenAndLeavesOutBlankColumns) {
    Table table{{"name", "unused", {"value", 2}}};
    table.add({"größe", {}, -1.5});
    table.add({"睡眠", NAN, 10.0});
    table.add({"e\u0301", {}, -0.001});
    EXPECT_EQ(to_text(table), "  name   value\n  größe  -1.50\n  睡眠   10.00\n  e\u0301       0.00\n");
}

TEST(Table, NeverRoundsAPValueOrAClosenessToZero) {
    const Heading digits{"", NumberStyle::significant};
    EXPECT_EQ(number_text(0.00041236, digits), "0.000412");
    EXPECT_EQ(number_text(43, digits), "43");
    EXPECT_EQ(number_text(0.9996, digits), "1.00");
    EXPECT_EQ(number_text(0.00099, {"", NumberStyle::p_value}), "< 0.001");
    EXPECT_EQ(number_text(0.001, {"", NumberStyle::p_value}), "0.001");
}

TEST(Manuscript, PutsModerationFirstAndKeepsTheTimesInOrder) {
    Table table{{"time", "variable_1", "variable_2", "variable_3", "weight", "conflict"}};
    table.add({0.0, "a", "b", {}, -0.5, false});
    table.add({1.0, "a", "b", {}, 0.25, true});
    table.add({1.0, "a", "b", "c", 0.1, false});
    const PrintedTable shown =
        printed({.table = table,
                 .columns = {{"effect", "Effect"}, {{"weight", 2, NumberStyle::bounded}, "Weight"}},
                 .sections = {"effect"},
                 .across = {"time", 1}});
    std::string text;
    for (const PrintedColumn& column : shown.columns) text += column.heading + "|";
    for (const PrintedRow& row : shown.rows) {
        for (const PrintedCell& cell : row.cells)
            text += cell.text + (cell.marks.empty() ? "|" : "^" + cell.marks + "|");
    }
    EXPECT_EQ(text, "Effect|0.0|1.0|a – b – c||.10|a – b^a|−.50|.25|");
}

TEST(Table, KeepsControlCharactersFromTheTerminal) {
    EXPECT_EQ(printable("a\x1b[2Jb\nc\u009bd é"), "a [2Jb c d é");
}

TEST(Table, WritesCsvAtFullPrecision) {
    Table table{{"a", "b", "c", "d"}};
    table.add({0.1 + 0.2, -3, true, NAN});
    table.add({-1e-300, "x,\"y\"", {}, INFINITY});
    EXPECT_EQ(to_csv(table), "a,b,c,d\n0.30000000000000004,-3,TRUE,\n-1e-300,\"x,\"\"y\"\"\",,Inf\n");
}

TEST(Table, CutsLongNamesButNoRemarks) {
    const std::string name(5000, 'n');
    const std::string remark(5000, 'r');
    Table table{{"variable", ""}};
    table.add({name, remark});
    EXPECT_EQ(to_text(table).find(name), std::string::npos);
    EXPECT_NE(to_text(table).find(remark), std::string::npos);
}

TEST(Table, KeepsNamesFromBecomingFormulas) {
    for (const std::string name : {"=1+1", "+A1", "-A1", "@SUM(A1)", " =1", "\t=1", "-1+1"}) {
        EXPECT_EQ(csv_field(name), "\"'" + name + "\"");
    }
    for (const std::string name : {"a=b", "-1", "+2.5", ""}) EXPECT_EQ(csv_field(name), name);
    EXPECT_EQ(csv_field("a;=1"), "\"a;=1\"");
}

TEST(Table, WritesValidJsonForAnyText) {
    Table table{{"name", "value"}};
    table.add({"\"\xff", NAN});
    table.add({"b", 2});
    EXPECT_EQ(json_text(table), "[\n  {\"name\":\"\\\"\uFFFD\",\"value\":null},\n  {\"name\":\"b\",\"value\":2}\n]\n");
}

}  // namespace
}  // namespace mnm
