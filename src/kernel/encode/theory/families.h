// Families of subsets, such as quorums: each is a sort with a membership relation.
#pragma once

#include "kernel/encode/lowering.h"

struct FamilyInfo {
  Family family;
  SortId sort, elements;
  SymbolId membership;
  SymbolId embedding, cardinality, threshold, quorum, choice; // made on demand
  bool is_extensional, is_upward_closed, is_named;
};

FamilyInfo *family_info(Lowering *lowering, const Family *family);
const Family *family_of_subsets(Lowering *lowering, size_t carrier);
// Those of a carrier or of the integers, if all members of this type are such; else NULL.
const Family *family_of_members(Lowering *lowering, const Type *members);
const Sym *family_element(Lowering *lowering, const Family *family, Term element);
bool family_takes(const Family *family, const Sym *element);
const Family *family_of_threshold(Lowering *lowering, Family threshold);
Term family_has(Lowering *lowering, const Family *family, Term subset, Term element);
// That two members with the same elements are equal. It is costly, so it waits until it is needed.
void family_add_extensionality(Lowering *lowering, const Family *family);
Term family_same(Lowering *lowering, const Family *family, Term left, Term right);
Term family_within(Lowering *lowering, const Family *family, Term inner, Term outer);
Term family_meet(Lowering *lowering, const Family *family, Term left, Term right);
// Whether some member lies within the elements `var` that satisfy `holds`.
Term family_covered(Lowering *lowering, const Family *family, Term var, Term holds);
Truth family_contains(Lowering *lowering, const Family *family, const Sym *set);
// The member whose elements are the `var` that satisfy `holds`, for use where there is one.
const Sym *family_member_where(Lowering *lowering, const Family *family, Term var, Term holds,
                               bool is_exact);
// A plain set as a member of the family, or `miss` where it is none. A set of integers is finite.
const Sym *family_member(Lowering *lowering, const Family *family, const Sym *set, const Sym *miss);
// The same, undefined where it is none, for a set of which `has` says that it has the variable
// `element`.
const Sym *family_member_having(Lowering *lowering, const Family *family, const Sym *set,
                                Term element, Truth has);
// A filter that picks the subsets above a threshold, as that family; any other, as it is.
const Sym *family_of_filter(Lowering *lowering, const Sym *filter);
