// SPDX-License-Identifier: BSD-3-Clause
#include <test/io/helpers.h>

#include <cmath>

namespace vsa_pcl::io::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const Rows text_points{{1234.5, -2, 0.125}, {4, 5.25, 6}};

std::string
repeated(const std::string& text, int times)
{
  std::string all;
  for (int i = 0; i < times; ++i)
    all += text;
  return all;
}

TEST(ReadText, ReadsFilesAsPeopleSaveThem)
{
  for (const char* text : {
           "1234.5 -2 0.125\n4 5.25 6",
           "  1234.5\t-2   .125 \r\n\r\n+4 5.25\t6e0\r\n\x1A",
           "1234.5 -2 0.125\r4 5.25 6\r",
           "1234.5, -2, 0.125,\n4, 5.25, 6,\n",
           "1234.5|-2|0.125\n4|5.25|6\n",
           "1234.5 -2 0.125\t7\t8\t9\n4 5.25 6\t7\t8\t9\n",
           "1234,5 -2 0,125\n4 5,25 6\n",
           "sep=;\nX;Y;Z\n1.234,5;-2;0,125\n4;5,25;6\n",
           "x;y;z\n1\u00A0234,5;\u22122;0,125\n4;5,25;6\n",
           "x,y,z\n\"1234,5\",-2,\"0,125\"\n4,\"5,25\",6\n",
           "\"x\",\"y\",\"z\"\n\"1,234.5\",\"-2\",\"0.125\"\n\"4\",\"5.25\",\"6\"\n",
           "\uFEFFx,y,z\n1234.5,-2,0.125\nx,y,z\n4,5.25,6\n",
           "Survey of hall 2\n\nx,y,z\nm,m,m\n1234.5,-2,0.125\n,,\n4,5.25,6\n,,\n",
           "Scan 3 of 4 on day 12\n1234.5 -2 0.125\n# a remark\n4 5.25 6\n",
           "//Z Y X\n2\n0.125 -2 1234.5\n6 5.25 4\n",
           "# Columns: y [m] x [m] z [m]\n-2 1234.5 0.125\n5.25 4 6\n",
           "1\n1234.5 -2 0.125\n1\n4 5.25 6\n",
           "id,Z (m),Northing,Easting,H\xF6he\n1,0.125,-2,1234.5,7\n2,6,5.25,4\n",
           "note\tx\ty\tz\n\t1234.5\t-2\t0.125\npole 5\t4\t5.25\t6\n",
           "note,x,y,z\n\"a, \"\"b\"\"\nc\",1234.5,-2,0.125\n12\" pipe,4,5.25,6\n",
           "name,x,y,z\nA,1234.5,-2,0.125\nB,4,5.25,6\nTotal,1238.5,3.25,6.125\n",
           "P1 1234.5 -2 0.125 tree\nP2 4 5.25 6 lamp post\n",
       }) {
    SCOPED_TRACE(text);
    EXPECT_EQ(
        errorOf([text] { EXPECT_EQ(pointsOf(parse("a.txt", text)), text_points); }),
        "no error");
  }
}

TEST(ReadText, DecodesUtf16)
{
  std::string little, big;
  for (const char c : std::string("x\ty\tz\r\n1234.5\t-2\t0.125\r\n4\t5.25\t6\r\n")) {
    little += {c, '\0'};
    big += {'\0', c};
  }
  for (const std::string& text : {little, big, "\xFF\xFE" + little, "\xFE\xFF" + big})
    EXPECT_EQ(pointsOf(parse("a.txt", text)), text_points);
}

TEST(ReadText, ReadsLinesAcrossBuffers)
{
  constexpr int rows = 100'000;
  EXPECT_EQ(pointsOf(parse("a.xyz", repeated("492818.039 5527515.847 312.5\n", rows))),
            Rows(rows, {492818.039, 5527515.847, 312.5}));
}

TEST(ReadText, TellsNormalsFromColours)
{
  const auto names = [](const std::string& name, const std::string& row) {
    return namesOf(parse(name, "1 2 3 " + row));
  };
  EXPECT_EQ(names("a.xyz", "0.6 0 -0.8"), (Names{"x", "y", "z", "nx", "ny", "nz"}));
  EXPECT_EQ(names("a.xyzn", "0 0 2"), (Names{"x", "y", "z", "nx", "ny", "nz"}));
  EXPECT_EQ(names("a.xyz", "117 73 49"),
            (Names{"x", "y", "z", "red", "green", "blue"}));
  EXPECT_EQ(names("a.xyzrgb", "1 0 0"), (Names{"x", "y", "z", "red", "green", "blue"}));
  EXPECT_EQ(names("a.asc", "9 8 7 0 0 -1"),
            (Names{"x", "y", "z", "red", "green", "blue", "nx", "ny", "nz"}));
  EXPECT_EQ(names("a.pts", "-1613 52 70 64"),
            (Names{"x", "y", "z", "intensity", "red", "green", "blue"}));
  EXPECT_EQ(names("a.xyz", "0.5"), (Names{"x", "y", "z", "column_4"}));
}

TEST(ReadText, LeavesDoubtfulNormalsToTheUser)
{
  const std::string text = "1 2 3 0 0 1\n";
  const Table table = parse("a.xyz", text);
  EXPECT_EQ(normalsOf(table), Rows());
  EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("normals or colours")));
  EXPECT_EQ(normalsOf(parse("a.xyz", text, {"x", "y", "z", "nx", "ny", "nz"})),
            (Rows{{0, 0, 1}}));
}

TEST(ReadText, HeedsAHeaderInAComment)
{
  for (const std::string mark : {"", "# ", "// "}) {
    EXPECT_EQ(pointsOf(parse("a.txt", mark + "time east north up\n0.5 1 2 3\n")),
              (Rows{{1, 2, 3}}));
    EXPECT_THAT(parse("a.txt", mark + "time a b c\n0.5 1 2 3\n").warnings,
                ElementsAre(HasSubstr("-columns")));
  }
  EXPECT_EQ(pointsOf(parse("a.txt", "#\u00A0time\u00A0x\u00A0y\u00A0z\n0.5 1 2 3\n")),
            (Rows{{1, 2, 3}}));
  EXPECT_THAT(parse("a.csv", "# time,a,b,c\n0.5,1,2,3\n").warnings,
              ElementsAre(HasSubstr("-columns")));
  EXPECT_THAT(parse("a.txt", "# GPS time x y z\n0.5 1 2 3\n").warnings,
              ElementsAre(HasSubstr("-columns")));
  EXPECT_EQ(parse("a.txt", "# Saved on a Monday morning\n1 2 3\n").warnings, Names());
}

TEST(ReadText, TakesMissingCellsForNan)
{
  const Table table =
      parse("a.csv", "x,y,z,nx,ny,nz\n#N/A,2,3,0,0,1\n1,2,3,,,\n1,2,3,0,0,1\n");
  ASSERT_EQ(table.size(), 3U);
  EXPECT_TRUE(std::isnan(pointsOf(table)[0][0]));
  EXPECT_TRUE(std::isnan(normalsOf(table)[1][2]));
}

TEST(ReadText, SaysWhenItLeavesWordsOut)
{
  const Table table = parse("a.csv", "x,y,z,code,time\n1,2,3,wall,7\n");
  EXPECT_EQ(namesOf(table), (Names{"x", "y", "z", "time"}));
  EXPECT_THAT(table.warnings, ElementsAre(HasSubstr("column 4 is left out")));
}

TEST(ReadText, KeepsFlagsAndEveryDigitOfATimeInNanoseconds)
{
  const std::string text = "x,y,z,ok,time\n1,2,3,TRUE,1700000000123456789\n";
  const Table table = parse("a.tsv", text + "1,2,3,false,-5\n");
  const Field& time = table.fields[4];
  ASSERT_EQ(time.type, Scalar::Int64);
  EXPECT_EQ(load<std::int64_t>(table.row(0) + time.offset), 1700000000123456789);
  EXPECT_EQ(table.value(1, time), -5);
  EXPECT_EQ(table.value(0, table.fields[3]), 1);
  EXPECT_EQ(table.value(1, table.fields[3]), 0);
  EXPECT_THAT(parse("a.csv", text + "1,2,3,false,0.5\n").warnings,
              ElementsAre(HasSubstr("column 5 is rounded")));
}

TEST(ReadText, DoesNotTakeThousandsForDecimals)
{
  expectRefusal("a.txt", "2,546\t1,523\t0\n987\t1,200\t5\n", "seems to mark thousands");
  expectRefusal("a.csv", "2.546;1.523;0\n987;1.200;5\n", "seems to mark thousands");
  EXPECT_EQ(pointsOf(parse("a.txt", "2,546 1 0\n987 1 5\n", {"x", "y", "z"}))[0][0],
            2.546);
  EXPECT_EQ(pointsOf(parse("a.txt", "2,546 0,523 0\n987 1,200 5\n"))[0][0], 2.546);
  EXPECT_EQ(pointsOf(parse("a.txt", "2.546 1.523 1.000 200\n0 1.200 5.000 90\n"))[0][0],
            2.546);
}

TEST(ReadText, NamesTheOptionThatSettlesADoubt)
{
  const std::string numbered = "1,.5,2,3\n2,.5,2,3\n3,.5,2,3\n4,.5,2,3\n";
  expectRefusal("a.csv", numbered, "-columns id,x,y,z");
  EXPECT_EQ(pointsOf(parse("a.csv", numbered, {"id", "y", "x", "z"})),
            Rows(4, {2, 0.5, 3}));

  expectRefusal(
      "a.csv", "7,.5,2,3\n2,.5,2,3\n9,.5,2,3\n4,.5,2,3\n", "-columns id,x,y,z");
  expectRefusal("a.csv", "CP1,.5,2,3\n" + numbered, "-columns _,x,y,z");
  EXPECT_EQ(parse("a.csv", "1,.5,2,3\n1,.6,2,3\n2,.5,2,3\n2,.6,2,3\n").size(), 4U);

  const std::string foreign = "Hoch,Rechts,Tiefe,Zeit\n1,2,3,4\n";
  expectRefusal("a.csv", foreign, "line 1: no coordinates");
  EXPECT_EQ(namesOf(parse("a.csv", foreign, {"y", "x", "z"})),
            (Names{"y", "x", "z", "Zeit"}));

  expectRefusal(
      "a.csv", "x,y,z\n1,5,2,5,3,5\n", "names 3 columns, but the rows have 6");
  expectRefusal("a.csv", "1,05,2,5,3,5\n", "both columns and decimals");
  EXPECT_THAT(errorOf([] {
                parse("a.xyz", "1 2 3", {"id", "x", "y", "z"});
              }),
              HasSubstr("-columns gives 4 names"));
}

TEST(FieldNames, ThatRepeatAreNumberedInEveryFormat)
{
  const std::pair<std::string, std::string> files[] = {
      {"a.csv", "x,y,z,t,t,t_2,x\n1,2,3,4,5,6,7\n"},
      {"a.pcd",
       "FIELDS x y z t t t_2 x\nSIZE 4 4 4 4 4 4 4\nTYPE F F F F F F F\nWIDTH 1\n"
       "HEIGHT 1\nPOINTS 1\nDATA ascii\n1 2 3 4 5 6 7\n"}};
  for (const auto& [name, content] : files) {
    const Table table = parse(name, content);
    EXPECT_EQ(namesOf(table), (Names{"x", "y", "z", "t", "t_3", "t_2", "x_2"}));
    EXPECT_EQ(table.value(0, table.fields[4]), 5);
    EXPECT_EQ(pointsOf(table), (Rows{{1, 2, 3}}));
    EXPECT_THAT(table.warnings,
                testing::ElementsAre(HasSubstr("'t_3'"), HasSubstr("'x_2'")));
  }
}

TEST(FieldNames, BecomeUtf8)
{
  const Names expected{"x", "y", "z", "H\u00F6he", "\u20AC \u00B0"};
  const Table windows = parse("a.csv", "x;y;z;H\xF6he;\x80 \xB0\n1;2;3;4;5\n");
  EXPECT_EQ(namesOf(windows), expected);
  EXPECT_THAT(windows.warnings, testing::ElementsAre(HasSubstr("'\u20AC \u00B0'")));
  const Table utf8 = parse("a.csv", "x;y;z;H\u00F6he;\u20AC \u00B0\n1;2;3;4;5\n");
  EXPECT_EQ(namesOf(utf8), expected);
  EXPECT_THAT(utf8.warnings, testing::IsEmpty());
  EXPECT_EQ(pointsOf(parse("a.csv", "\u03C3X,X,Y,Z\n9,1,2,3\n")), (Rows{{1, 2, 3}}));
}

TEST(ReadText, RefusesBrokenFiles)
{
  const std::string rows = repeated("1 2 3 4\n", 20);
  expectRefusal("a.txt", "These are my notes.\n", "no coordinates");
  expectRefusal("a.txt", "1 2\n3 4\n", "no coordinates");
  expectRefusal("a.txt", bytesOf(1.F, 2.F, 3.F), "binary data");
  expectRefusal("a.txt", "1 oops 3 4\n" + rows, "line 1: 'oops' is not a number");
  expectRefusal("a.txt", "#DIV/0! 2 3 4\n" + rows, "line 1: '#DIV/0!' is not a number");
  expectRefusal("a.txt", rows + "1 2 3 oops\n", "line 21: 'oops' is not a number");
  expectRefusal("a.txt", rows + "1 2 3", "line 21: expected 4 values, found 3");
  expectRefusal("a.txt", rows + "1 2 3 4 5\n", "line 21: expected 4 values, found 5");
  expectRefusal("a.txt", rows + "1 2 3 \"4\n", "line 21: a quote opens");
  expectRefusal("a.pts", "2000000000\n" + rows, "count line promises 2000000000");
  expectRefusal("a.csv",
                "1,5;2,5;3,5\n1.234;2;3\n1,5;2;3\n",
                "line 2: '1.234' is not a number: the file's decimal mark is ','");
}

} // namespace
} // namespace vsa_pcl::io::test
