*** Test Cases ***
Empty
    No Operation
