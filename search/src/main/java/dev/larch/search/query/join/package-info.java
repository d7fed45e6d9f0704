/** Queries across nested objects, parents and children. */
package dev.larch.search.query.join;
