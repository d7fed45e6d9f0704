/** The steps and the heap that one document or text may take. */
package dev.larch.index.cost;
