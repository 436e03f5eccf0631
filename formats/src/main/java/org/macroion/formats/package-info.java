/** Reads and writes users' files. Lengths leave this package in nm, concentrations in mol/L. */
package org.macroion.formats;
