"%d own · %d inherited": "своих %d · унасл. %d"
"%d permissions": {en: "%d permission", one: "%d полномочие", few: "%d полномочия", many: "%d полномочий"}
"no permissions": "нет полномочий"
"never together": "несовместимы"
"not in one session": "не в одном сеансе"
"Show more neighbours": "Показать больше соседей"
"Drag to the role to inherit": "Перетащите на роль, которую нужно унаследовать"
