/** The JUnit extension that gives a test a node. */
package dev.larch.junit;
