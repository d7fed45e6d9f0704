/** The body of a search, parsed. */
package dev.larch.search.request;
