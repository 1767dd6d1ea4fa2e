"The server answered with error %d.": "Сервер ответил ошибкой %d."
"The server does not answer.": "Сервер не отвечает."
"Pasted": "Из буфера обмена"
