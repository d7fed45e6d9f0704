/** Runs a query over documents within the time that it is allowed. */
package dev.larch.search.scan;
