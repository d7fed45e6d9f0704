/** Suggesters. */
package dev.larch.search.suggest;
