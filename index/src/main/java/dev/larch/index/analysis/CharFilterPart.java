package dev.larch.index.analysis;

import java.io.Reader;
import java.util.function.UnaryOperator;

/**
 * A character filter of a chain.
 *
 * @param normalizing whether it works on each character alone, so that it also suits normalizers and wildcard terms
 */
record CharFilterPart(String name, UnaryOperator<Reader> factory, boolean normalizing) {}
