"these names have an invisible character, and will be other names when the table is read again: %s": "в этих именах есть невидимый символ, и при повторном чтении таблицы они станут другими именами: %s"
"the matcher lacks an operator after a “)”": "в выражении matcher после «)» не хватает оператора"
