/** What scripts see of a document in a search. */
package dev.larch.search.script;
