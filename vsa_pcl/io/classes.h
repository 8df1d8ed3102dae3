// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include <vsa_pcl/io/table/table.h>

#include <set>

namespace vsa_pcl::io {

/// Which of a survey's points are wanted. With no word from the user, they are all but
/// those that a LAS file marks as withheld or as noise.
struct ClassChoice {
  std::set<double> classes; ///< If not empty, only these
  bool withheld = false;    ///< The withheld points of those classes too
  bool all = false;

  bool
  isGiven() const
  {
    return !classes.empty() || withheld || all;
  }
};

/// From numbers of classes and the words `withheld` and `all`. Nothing if a word is
/// none of these.
std::optional<ClassChoice>
parseClasses(const std::vector<std::string>& words);

/// The field that holds the points' classes, or null.
const Field*
findClassField(const Table& table);

/// For each row, whether it is left out. Empty if none is. Throws FileError, with
/// `name` in the message, if classes are chosen and the table has none.
std::vector<bool>
findUnwanted(const Table& table, const ClassChoice& choice, const std::string& name);

/// ASPRS's numbers.
constexpr double ground_class = 2;
constexpr double building_class = 6;

/// Whether a LAS file has points of this class, and of others.
bool
hasClassAmongOthers(const Table& table, double number);

/// Of the unwanted rows, those that tell the ground: its class, or else all but noise.
std::vector<std::size_t>
findGroundRows(const Table& table, const std::vector<bool>& unwanted);

/// For a message: "1, 2, 6".
std::string
listClasses(const Table& table);

} // namespace vsa_pcl::io
